// Keeps a bank's write wires still while another bank is written. It inverts, as that is the smaller gate.
module opsc_isolate #(parameter WIDTH = 1) (
  input  wire             active,
  input  wire [WIDTH-1:0] d,
  output wire [WIDTH-1:0] q
);
  assign q = ~(d & {WIDTH{active}});
endmodule
