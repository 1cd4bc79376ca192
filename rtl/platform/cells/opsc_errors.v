// Compares payloads and counts, until either limit is reached. No counter can wrap: the frames stop at their limit,
// and fewer than 2^32 wrong frames of at most 2^15 wrong bits give under 2^47 bits and 2^62 for their squares.
module opsc_errors #(parameter K = 1) (
  input  wire         clk,
  input  wire         clear,
  input  wire         valid,
  input  wire [K-1:0] sent,
  input  wire [K-1:0] decoded,
  input  wire [47:0]  frame_limit,
  input  wire [31:0]  error_limit,
  output wire         done,
  output reg  [47:0]  frames,
  output reg  [31:0]  frame_errors,
  output reg  [47:0]  bit_errors,
  output reg  [63:0]  squared_errors
);
  localparam LEVELS = K > 8 ? ($clog2(K) + 2) / 3 : 1;

  reg [K-1:0] differences;
  always @(posedge clk) differences <= sent ^ decoded;

  // A tree that adds up the differences, eight at a time.
  genvar level;
  generate
    for (level = 0; level < LEVELS; level = level + 1) begin : tree
      localparam WIDTH = 1 + 3 * level;
      localparam TERMS = (K + 8 ** level - 1) / 8 ** level;
      localparam SUMS = (TERMS + 7) / 8;
      wire [8*SUMS*WIDTH-1:0] terms;
      wire [SUMS*(WIDTH+3)-1:0] sums;
      // The terms are filled up with zeros.
      /* verilator lint_off WIDTHEXPAND */
      if (level == 0) begin : first
        assign terms = differences;
      end else begin : later
        assign terms = tree[level-1].sums;
      end
      /* verilator lint_on WIDTHEXPAND */
      opsc_sum #(.WIDTH(WIDTH)) adders [SUMS-1:0] (.clk(clk), .terms(terms), .sum(sums));
    end
  endgenerate

  localparam BITS = 1 + 3 * LEVELS;
  reg [LEVELS+1:0] on_its_way;
  reg [BITS-1:0] wrong;
  reg [2*BITS-1:0] squared;
  always @(posedge clk) begin
    on_its_way <= clear ? {LEVELS+2{1'b0}} : {on_its_way[LEVELS:0], valid};
    wrong <= tree[LEVELS-1].sums;
    squared <= tree[LEVELS-1].sums * tree[LEVELS-1].sums;
  end

  assign done = frames == frame_limit || frame_errors == error_limit;
  always @(posedge clk)
    if (clear) begin
      {frames, frame_errors, bit_errors, squared_errors} <= 192'd0;
    end else if (on_its_way[LEVELS+1] && !done) begin
      frames <= frames + 1'b1;
      frame_errors <= frame_errors + {31'd0, |wrong};
      bit_errors <= bit_errors + {{48-BITS{1'b0}}, wrong};
      squared_errors <= squared_errors + {{64-2*BITS{1'b0}}, squared};
    end
endmodule
