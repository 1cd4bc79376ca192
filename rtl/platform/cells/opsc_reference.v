// The matching delay line: it holds each payload in RAM for DELAY cycles, until the decoder answers.
module opsc_reference #(parameter K = 1, DELAY = 3) (
  input  wire         clk,
  input  wire         rst_n,
  input  wire [K-1:0] payload,
  output reg  [K-1:0] delayed
);
  localparam ADDRESS_BITS = $clog2(DELAY);
  localparam [31:0] BEHIND = DELAY - 1;

  reg [K-1:0] rows [0:(1 << ADDRESS_BITS)-1];
  reg [ADDRESS_BITS-1:0] newest;
  wire [ADDRESS_BITS-1:0] oldest = newest - BEHIND[ADDRESS_BITS-1:0];
  always @(posedge clk) begin
    newest <= rst_n ? newest + 1'b1 : {ADDRESS_BITS{1'b0}};
    rows[newest] <= payload;
    delayed <= rows[oldest];
  end
endmodule
