// A small pipeline with every kind of storage. It answers low byte + high byte, inverted, six cycles later.
// The cells that synthesis does not infer are named by the macros GATE, LATCH_HIGH and LATCH_LOW.
module ring_slice (input clk, input [2:0] pointer, input [2:0] oldest, input [7:0] d, output reg [7:0] q);
  wire [23:0] rows;
  for (genvar row = 0; row < 3; row = row + 1) begin : \row$
    wire gated;
    `GATE(gate, clk, pointer[row], gated)
    for (genvar i = 0; i < 8; i = i + 1) begin : column
      `LATCH_HIGH(store, gated, d[i], rows[8 * row + i])
    end
  end
  always @(posedge clk) q <= rows[7:0] & {8{oldest[0]}} | rows[15:8] & {8{oldest[1]}} | rows[23:16] & {8{oldest[2]}};
endmodule

module ring (input clk, input rst_n, input in_valid, input [15:0] in_data, output out_valid, output [7:0] out_data,
             output [1:0] spare);
  reg [5:0] valid;
  reg [2:0] pointer;
  reg [7:0] sum, falling, last;
  wire [7:0] delayed, held;
  wire sum_clock, master, slave;

  always @(posedge clk or negedge rst_n) if (!rst_n) valid <= 0; else valid <= {valid[4:0], in_valid};
  always @(posedge clk) pointer <= rst_n ? {pointer[1:0], pointer[2]} : 3'b001;
  `GATE(sum_gate, clk, in_valid, sum_clock)
  always @(posedge sum_clock) sum <= in_data[7:0] + in_data[15:8];
  ring_slice \slice.0 (clk, pointer, pointer, sum, delayed);
  always @(negedge clk) falling <= ~delayed;
  always @(posedge clk) last <= falling;
  for (genvar i = 0; i < 8; i = i + 1) begin : hold
    `LATCH_LOW(first, clk, last[i], held[i])
    `LATCH_HIGH(second, clk, held[i], out_data[i])
  end
  // A loop through two latches, which halves the clock.
  `LATCH_LOW(loop_master, clk, rst_n & ~slave, master)
  `LATCH_HIGH(loop_slave, clk, master, slave)
  assign out_valid = valid[5];
  assign spare = {1'b1, slave};
endmodule
