// Partial-sum logic for LANES pairs: lane 2j is z xor x, and lane 2j + 1 is x.
module opsc_combine #(parameter LANES = 8) (
  input  wire [LANES-1:0]   z,
  input  wire [LANES-1:0]   x,
  output reg  [2*LANES-1:0] result
);
  integer j;
  always @* for (j = 0; j < LANES; j = j + 1) result[2*j +: 2] = {x[j], z[j] ^ x[j]};
endmodule
