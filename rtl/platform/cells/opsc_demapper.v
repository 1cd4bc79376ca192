// A received sample as a sign-magnitude LLR of Q bits: times 2^(Q-2), rounded and saturated.
module opsc_demapper #(parameter Q = 5) (
  input  wire         clk,
  /* verilator lint_off UNUSEDSIGNAL */
  input  wire [17:0]  received,
  /* verilator lint_on UNUSEDSIGNAL */
  output reg  [Q-1:0] llr
);
  wire negative = received[17];
  wire [Q+1:0] halves = received[16 -: Q+2] ^ {Q+2{negative}};
  wire saturates = |halves[Q+1:Q] | &halves[Q-1:1];
  /* verilator lint_off UNUSEDSIGNAL */
  wire [Q-1:0] rounded = halves[Q-1:0] + 1'b1;
  /* verilator lint_on UNUSEDSIGNAL */
  always @(posedge clk) llr <= {negative, rounded[Q-1:1] | {Q-1{saturates}}};
endmodule
