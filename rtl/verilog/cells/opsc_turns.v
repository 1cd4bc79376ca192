// Gives each of CORES cores every CORES-th clock pulse, in turn. During a reset they all get every pulse.
module opsc_turns #(parameter CORES = 2) (
  input  wire             clk,
  input  wire             rst_n,
  output wire [CORES-1:0] enable,
  // One-hot: the core whose pulse began this cycle.
  output wire [CORES-1:0] latest
);
  reg [CORES-1:0] next;
  always @(posedge clk) next <= rst_n ? {next[CORES-2:0], next[CORES-1]} : 1;
  assign enable = next | {CORES{~rst_n}};
  assign latest = {next[0], next[CORES-1:1]};
endmodule
