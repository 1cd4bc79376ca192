// High one cycle ahead of any in which a delay line has work. Each slice registers it beside its own clock gates.
module opsc_wake #(parameter WIDTH = 2) (
  input  wire [WIDTH-1:0] valid,
  output wire             wake
);
  assign wake = |valid;
endmodule
