// The BPSK mapper and the channel: a 0 is sent as +1 and a 1 as -1, and noise is added. Formats are as in opsc_noise.
module opsc_channel #(parameter SHIFT = 0) (
  input  wire        clk,
  input  wire        sent,
  input  wire [16:0] noise,
  output reg  [17:0] received
);
  wire [17:0] symbol = {{3+SHIFT{sent}}, 1'b1, {14-SHIFT{1'b0}}};
  always @(posedge clk) received <= symbol + {noise[16], noise};
endmodule
