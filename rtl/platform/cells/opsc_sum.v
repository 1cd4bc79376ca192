// The sum of eight numbers, a cycle later.
module opsc_sum #(parameter WIDTH = 1) (
  input  wire               clk,
  input  wire [8*WIDTH-1:0] terms,
  output reg  [WIDTH+2:0]   sum
);
  wire [WIDTH+2:0] t [0:7];
  genvar i;
  generate
    for (i = 0; i < 8; i = i + 1) begin : widened
      assign t[i] = {3'd0, terms[i*WIDTH +: WIDTH]};
    end
  endgenerate
  always @(posedge clk) sum <= ((t[0] + t[1]) + (t[2] + t[3])) + ((t[4] + t[5]) + (t[6] + t[7]));
endmodule
