// The OR or NOR of several words, all but one of which are zero.
module opsc_merge #(parameter WIDTH = 1, WORDS = 2, INVERT = 0) (
  input  wire [WORDS*WIDTH-1:0] words,
  output wire [WIDTH-1:0]       q
);
  function [WIDTH-1:0] merged(input [WORDS*WIDTH-1:0] all);
    integer w;
    begin
      merged = {WIDTH{1'b0}};
      for (w = 0; w < WORDS; w = w + 1) merged = merged | all[w*WIDTH +: WIDTH];
    end
  endfunction

  assign q = merged(words) ^ {WIDTH{INVERT != 0}};
endmodule
