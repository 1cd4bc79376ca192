// The decoder for a repetition: every bit is 1 when the LLRs sum to less than zero.
module opsc_rep #(parameter LENGTH = 4, IN = 5) (
  input  wire [LENGTH*IN-1:0] llr,
  output wire [LENGTH-1:0]    result
);
  localparam LEVELS = $clog2(LENGTH);

  // Each term is its LLR plus 2^(IN-1), which needs no sign extension. The offsets add up to the top bit.
  reg [IN+LEVELS-1:0] total;
  reg [IN-2:0] magnitude;
  reg sign;
  integer i;
  always @* begin
    total = 0;
    for (i = 0; i < LENGTH; i = i + 1) begin
      {sign, magnitude} = llr[i*IN +: IN];
      total = total + {{LEVELS{1'b0}}, ~sign, magnitude ^ {(IN - 1){sign}}} + {{(IN + LEVELS - 1){1'b0}}, sign};
    end
  end
  assign result = {LENGTH{~total[IN+LEVELS-1]}};
endmodule
