// The data source: an array of LFSRs that gives a payload on every cycle.
module opsc_source #(parameter K = 1) (
  input  wire         clk,
  input  wire         seeding,
  input  wire [63:0]  seed_in,
  output wire [63:0]  seed_out,
  output wire [K-1:0] payload
);
  localparam WORDS = (K + 63) / 64;

  wire [64*WORDS-1:0] bits;
  wire [64*WORDS+63:0] chain = {bits, seed_in};
  opsc_lfsr lfsr [WORDS-1:0] (.clk(clk), .seeding(seeding), .seed_in(chain[64*WORDS-1:0]), .bits(bits));
  assign payload = bits[K-1:0];
  assign seed_out = chain[64*WORDS +: 64];
endmodule
