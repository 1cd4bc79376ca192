// Min-sum F of two sign-magnitude LLRs {b, a}, cut to the child's width.
module opsc_f #(parameter IN = 5, OUT = 5, DROP = 0, T1 = 0, T2 = 0, T3 = 0) (
  input  wire [2*IN-1:0] llr,
  output wire [OUT-1:0]  result
);
`include "cut.vh"

  wire a_sign, b_sign;
  wire [IN-2:0] a, b;
  assign {b_sign, b, a_sign, a} = llr;
  assign result = cut(a_sign ^ b_sign, {1'b0, a > b ? b : a});
endmodule
