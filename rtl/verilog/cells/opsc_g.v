// G = b + (z ? -a : a) of two sign-magnitude LLRs {b, a}, cut to the child's width.
// The partial sum z comes last, so it only selects between two finished results.
module opsc_g #(parameter IN = 5, OUT = 5, DROP = 0, T1 = 0, T2 = 0, T3 = 0) (
  input  wire [2*IN-1:0] llr,
  input  wire            z,
  output wire [OUT-1:0]  result
);
`include "cut.vh"

`include "g_terms.vh"
  assign result = (a_sign ^ b_sign) ^ z ? opposing : agreeing;
endmodule
