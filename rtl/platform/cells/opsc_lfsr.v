// A 64-bit LFSR that renews all its bits in a cycle, in Marsaglia's xorshift form; its period is 2^64 - 1.
// Unlike a trinomial's, its polynomial is dense, so no bias lingers from the seed. It is seeded like opsc_random.
module opsc_lfsr (
  input  wire        clk,
  input  wire        seeding,
  input  wire [63:0] seed_in,
  output reg  [63:0] bits
);
  reg load;
  wire [63:0] first = bits ^ (bits << 13);
  wire [63:0] second = first ^ (first >> 7);
  always @(posedge clk) begin
    load <= seeding;
    bits <= load ? seed_in : second ^ (second << 17);
  end
endmodule
