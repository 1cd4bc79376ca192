// A received sample as a sign-magnitude LLR of Q bits: times GAIN / 4096 and 2^(Q-16), rounded and saturated.
// GAIN is below 2^20.
module opsc_demapper #(parameter Q = 5, GAIN = 4096) (
  input  wire         clk,
  input  wire [17:0]  received,
  output reg  [Q-1:0] llr
);
  localparam [37:0] FACTOR = {18'd0, GAIN[19:0]};

  wire negative = received[17];
  // A magnitude stands for the middle of its step.
  wire [17:0] magnitude = {received[16:0] ^ {17{negative}}, 1'b1};
  /* verilator lint_off UNUSEDSIGNAL */
  wire [37:0] scaled = {20'd0, magnitude} * FACTOR;
  wire [Q-1:0] halves = scaled[27 -: Q];
  wire [Q-1:0] rounded = halves + 1'b1;
  /* verilator lint_on UNUSEDSIGNAL */
  wire saturates = |scaled[37:28] | &halves[Q-1:1];
  always @(posedge clk) llr <= {negative, rounded[Q-1:1] | {Q-1{saturates}}};
endmodule
