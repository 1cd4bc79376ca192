// A row of flip-flops, written at the end of a cycle with `write`.
module opsc_flop_row #(parameter WIDTH = 1) (
  input  wire             clk,
  input  wire             write,
  input  wire [WIDTH-1:0] d,
  output reg  [WIDTH-1:0] q
);
  always @(posedge clk) if (write) q <= d;
endmodule
