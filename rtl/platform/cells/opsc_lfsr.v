// The LFSR x^127 + x^63 + 1, advanced by 64 bits a cycle. It is seeded like opsc_random.
module opsc_lfsr (
  input  wire        clk,
  input  wire        seeding,
  input  wire [63:0] seed_in,
  output wire [63:0] bits
);
  reg load;
  reg [126:0] state;
  always @(posedge clk) begin
    load <= seeding;
    state <= load ? {seed_in, 63'd1} : {state[126:63] ^ state[63:0], state[126:64]};
  end
  assign bits = state[126:63];
endmodule
