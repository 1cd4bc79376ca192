// A lane for every code bit. Their generators are seeded in a chain.
module opsc_link #(parameter N = 2, Q = 5, SHIFT = 0, GAIN = 4096) (
  input  wire           clk,
  input  wire           seeding,
  input  wire [63:0]    seed_in,
  input  wire [23:0]    sigma,
  input  wire [N-1:0]   codeword,
  output wire [N*Q-1:0] llrs
);
  // Tools limit the turns of one generate loop, so the lanes come in groups.
  localparam GROUP = N < 256 ? N : 256;

  /* verilator lint_off UNUSEDSIGNAL */
  wire [63:0] chain [0:N] /* verilator split_var */;
  /* verilator lint_on UNUSEDSIGNAL */
  assign chain[0] = seed_in;

  genvar g, i;
  generate
    for (g = 0; g < N; g = g + GROUP) begin : group
      for (i = g; i < g + GROUP; i = i + 1) begin : position
        opsc_lane #(.Q(Q), .SHIFT(SHIFT), .GAIN(GAIN)) lane (
          .clk(clk), .seeding(seeding), .seed_in(chain[i]), .seed_out(chain[i+1]), .sigma(sigma),
          .sent(codeword[i]), .llr(llrs[i*Q +: Q]));
      end
    end
  endgenerate
endmodule
