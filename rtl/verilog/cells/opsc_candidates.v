// G for both values of the partial sum, as {for z = 1, for z = 0}. They are narrower to store than G's inputs.
module opsc_candidates #(parameter IN = 5, OUT = 4, DROP = 1, T1 = 0, T2 = 0, T3 = 0) (
  input  wire [2*IN-1:0]  llr,
  output wire [2*OUT-1:0] result
);
`include "cut.vh"

`include "g_terms.vh"
  assign result = a_sign ^ b_sign ? {agreeing, opposing} : {opposing, agreeing};
endmodule
