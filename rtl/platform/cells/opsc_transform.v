// One pass of the encoder: the polar transform x = u G, of which the bits in KEEP are registered.
module opsc_transform #(parameter N = 2, parameter [N-1:0] KEEP = 0) (
  input  wire         clk,
  input  wire [N-1:0] u,
  output reg  [N-1:0] x
);
  genvar level;
  generate
    for (level = 0; (1 << level) < N; level = level + 1) begin : butterflies
      localparam SPAN = 1 << level;
      /* verilator lint_off WIDTHCONCAT */
      localparam [N-1:0] LOWER = {N / (2 * SPAN){{SPAN{1'b0}}, {SPAN{1'b1}}}};
      /* verilator lint_on WIDTHCONCAT */
      wire [N-1:0] given;
      wire [N-1:0] result = given ^ ((given >> SPAN) & LOWER);
      if (level == 0) begin : first
        assign given = u;
      end else begin : later
        assign given = butterflies[level-1].result;
      end
    end
  endgenerate
  always @(posedge clk) x <= butterflies[$clog2(N)-1].result & KEEP;
endmodule
