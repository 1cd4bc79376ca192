// G for a partial sum that is known to be Z.
module opsc_g_known #(parameter IN = 5, OUT = 5, DROP = 0, T1 = 0, T2 = 0, T3 = 0, Z = 0) (
  input  wire [2*IN-1:0] llr,
  output wire [OUT-1:0]  result
);
`include "cut.vh"

`include "g_terms.vh"
  assign result = a_sign ^ b_sign ^ (Z != 0) ? opposing : agreeing;
endmodule
