// One level of the polar transform: in each group of 2 SPAN lanes, the upper half is added to the lower.
module opsc_butterfly #(parameter LENGTH = 8, SPAN = 1) (
  input  wire [LENGTH-1:0] bits,
  output wire [LENGTH-1:0] result
);
  /* verilator lint_off WIDTHCONCAT */
  localparam [LENGTH-1:0] LOWER = {LENGTH / (2 * SPAN){{SPAN{1'b0}}, {SPAN{1'b1}}}};
  /* verilator lint_on WIDTHCONCAT */
  assign result = bits ^ ((bits >> SPAN) & LOWER);
endmodule
