// Two children's u as their parent's: lane 2j is the left child's lane j, and lane 2j + 1 the right child's.
module opsc_join #(parameter LANES = 8) (
  input  wire [LANES-1:0]   left,
  input  wire [LANES-1:0]   right,
  output reg  [2*LANES-1:0] result
);
  integer j;
  always @* for (j = 0; j < LANES; j = j + 1) result[2*j +: 2] = {right[j], left[j]};
endmodule
