// One code bit's way through the channel, in two cycles.
module opsc_lane #(parameter Q = 5, SHIFT = 0, GAIN = 4096) (
  input  wire         clk,
  input  wire         seeding,
  input  wire [63:0]  seed_in,
  output wire [63:0]  seed_out,
  input  wire [23:0]  sigma,
  input  wire         sent,
  output wire [Q-1:0] llr
);
  // One body for all lanes keeps the simulator's model small.
  /* verilator no_inline_module */
  wire [16:0] noise;
  wire [17:0] received;
  opsc_noise #(.SHIFT(SHIFT)) generator (
    .clk(clk), .seeding(seeding), .seed_in(seed_in), .seed_out(seed_out), .sigma(sigma), .noise(noise));
  opsc_channel #(.SHIFT(SHIFT)) channel (.clk(clk), .sent(sent), .noise(noise), .received(received));
  opsc_demapper #(.Q(Q), .GAIN(GAIN)) demapper (.clk(clk), .received(received), .llr(llr));
endmodule
