// Min-sum F of two sign-magnitude LLRs {b, a}, cut to the child's width.
module opsc_f #(parameter IN = 5, OUT = 5, DROP = 0, T1 = 0, T2 = 0, T3 = 0) (
  input  wire [2*IN-1:0] llr,
  output wire [OUT-1:0]  result
);
`include "cut.vh"

`include "exceeds.vh"

  wire a_sign, b_sign;
  wire [IN-2:0] a, b;
  assign {b_sign, b, a_sign, a} = llr;

  // Where the upper bits are equal, b is no greater if a is odd. The minimum's top bit needs no comparison.
  localparam [IN-2:0] TOP = 1 << (IN - 2);
  wire [IN-2:0] smaller = exceeds(a >> 1, b >> 1, a[0]) ? b : a;
  assign result = cut(a_sign ^ b_sign, {1'b0, (a & b & TOP) | (smaller & ~TOP)});
endmodule
