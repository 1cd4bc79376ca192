// A standard normal sample from uniform bits, by inverting the distribution; the magnitude has 13 fraction bits.
// Each leading zero halves the probability, so it picks an octave of the tail. An octave has eight straight segments.
module opsc_gaussian (
  input  wire        clk,
  input  wire [53:0] uniform,
  output reg         negative,
  output reg  [15:0] magnitude
);
  wire        sign     = uniform[53];
  wire [39:0] run      = uniform[52:13];
  wire [2:0]  segment  = uniform[12:10];
  wire [9:0]  fraction = uniform[9:0];

  // The leading zeros: whole bytes of them, then those of the first byte that has a one.
  wire [2:0] bytes = |run[39:32] ? 3'd0 : |run[31:24] ? 3'd1 : |run[23:16] ? 3'd2 : |run[15:8] ? 3'd3
                   : |run[7:0] ? 3'd4 : 3'd5;
  wire [7:1] lead = |run[39:32] ? run[39:33] : |run[31:24] ? run[31:25] : |run[23:16] ? run[23:17]
                  : |run[15:8] ? run[15:9] : |run[7:0] ? run[7:1] : 7'h40;
  wire [2:0] bits = lead[7] ? 3'd0 : lead[6] ? 3'd1 : lead[5] ? 3'd2 : lead[4] ? 3'd3 : lead[3] ? 3'd4
                  : lead[2] ? 3'd5 : lead[1] ? 3'd6 : 3'd7;

  reg [8:0] address;
  wire [15:0] base;
  wire [9:0] slope;
  opsc_gaussian_table segments (.clk(clk), .address(address), .base(base), .slope(slope));

  reg [2:0] signs;
  reg [9:0] fraction_1, fraction_2;
  reg [15:0] base_3;
  /* verilator lint_off UNUSEDSIGNAL */
  reg [19:0] rise_3;
  /* verilator lint_on UNUSEDSIGNAL */
  always @(posedge clk) begin
    {negative, signs} <= {signs, sign};
    {address, fraction_1} <= {bytes, bits, segment, fraction};
    fraction_2 <= fraction_1;
    base_3 <= base;
    rise_3 <= slope * fraction_2;
    magnitude <= base_3 + {6'd0, rise_3[19:10]};
  end
endmodule
