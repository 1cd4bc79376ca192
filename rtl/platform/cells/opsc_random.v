// 64 uniform bits a cycle, by Blackman and Vigna's xoroshiro128+, whose period is 2^128 - 1.
// While `seeding`, the generators form a shift register through which their seeds pass.
module opsc_random (
  input  wire        clk,
  input  wire        seeding,
  input  wire [63:0] seed_in,
  output wire [63:0] seed_out,
  output reg  [63:0] uniform
);
  reg load;
  reg [63:0] a, b;
  wire [63:0] mixed = a ^ b;
  always @(posedge clk) begin
    load <= seeding;
    a <= load ? 64'd0 : {a[39:0], a[63:40]} ^ mixed ^ (mixed << 16);
    b <= load ? seed_in : {mixed[26:0], mixed[63:27]};
    uniform <= a + b;
  end
  assign seed_out = b;
endmodule
