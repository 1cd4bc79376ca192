// opsc_wake for a ring that starts in the first stage. A frame may enter right after a reset, so the reset itself
// has to park this ring's pointers; later rings are parked by the empty stages behind it.
module opsc_wake_first #(parameter WIDTH = 2) (
  input  wire             rst_n,
  input  wire [WIDTH-1:0] valid,
  output wire             wake
);
  assign wake = rst_n & (|valid);
endmodule
