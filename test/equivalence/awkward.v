// Correct RTL with all that makes registers hard to pair, or that leaves synthesis a choice.
module lane #(parameter W = 4) (input clk, input en, input [W-1:0] d, output reg [W-1:0] q);
  always @(posedge clk) if (en) q <= d;
endmodule

module awkward (
  input clk, input rst_n, input we, input [15:0] address, input [7:0] d, input [2:0] hot, input [0:0] one,
  output [7:0] word, twins, constants, picked, table_out, product, lanes, open_out,
  output reg [11:4] counter, output reg [0:3] ascending, output [3:0] line_out, output reg [3:0] choice,
  output reg falling, output reg [0:0] single, output through
);
  reg [7:0] memory [0:4];
  reg [2:0] read_at;
  always @(posedge clk) begin
    if (we) memory[address[2:0]] <= d;
    read_at <= address[5:3];
  end
  assign word = memory[read_at];

  // Twins merge, in a chain and behind an enable that random inputs never raise.
  reg [3:0] a1, a2, b1, b2;
  always @(posedge clk) begin
    if (we && address == 16'h1234) {a1, b1} <= {d[3:0], d[3:0]};
    {a2, b2} <= {a1, b1};
  end
  assign twins = {a2 + 4'd1, b2 ^ b1};

  reg [7:0] padded;
  reg never, unread;
  always @(posedge clk) begin
    if (we && address == 16'hbeef) padded <= {2'b10, d[3], d[3], d[3:0]};
    if (we && !we) never <= d[0];
    unread <= ^d;
  end
  assign constants = {padded[7:1], padded[0] | never & we};

  // Bits that reset to 1 are stored inverted by a library that has no flip-flop with a set.
  always @(posedge clk or negedge rst_n) if (!rst_n) counter <= 8'ha5; else if (we) counter <= counter + 1'b1;
  always @(posedge clk) if (!rst_n) ascending <= 4'b0011; else ascending <= {ascending[1:3], d[7]};
  always @(negedge clk) falling <= d[1];
  always @(posedge clk) single <= one;

  reg [15:0] line;
  always @(posedge clk) if (hot[0]) line <= {line[11:0], d[7:4]};
  assign line_out = line[15:12];

  reg [7:0] pick, entry, held;
  always @* begin
    case (address[1:0])
      0: pick = d;
      1: pick = ~d;
      2: pick = {d[address[5:2]], 7'bx};
      default: pick = 8'bx;
    endcase
    (* parallel_case *) casez (hot)
      3'b??1: choice = d[3:0] + d[7:4];
      3'b?1?: choice = d[3:0] + address[3:0];
      3'b1??: choice = d[7:4];
      default: choice = 0;
    endcase
    case (read_at)
      0: entry = 8'h3a; 1: entry = 8'h91; 2: entry = 8'h07; 3: entry = 8'hc4;
      4: entry = 8'h5d; 5: entry = 8'he2; 6: entry = 8'h68; 7: entry = 8'hbf;
    endcase
    if (clk) held = line[7:0];
  end
  assign {picked, table_out, open_out, through} = {pick, entry, held, we};
  assign product = d[3:0] * address[3:0] + d;

  lane low (.clk(clk), .en(we), .d({2'b0, d[1:0]}), .q(lanes[3:0]));
  lane high (.clk(clk), .en(1'b1), .d(d[7:4]), .q(lanes[7:4]));
endmodule
