// The selected one of a few rows, or zero.
module opsc_select #(parameter WIDTH = 1, ROWS = 8) (
  input  wire [ROWS-1:0]       select,
  input  wire [ROWS*WIDTH-1:0] rows,
  output reg  [WIDTH-1:0]      q
);
  function [WIDTH-1:0] selected(input [ROWS-1:0] which, input [ROWS*WIDTH-1:0] words);
    integer r;
    begin
      selected = {WIDTH{1'b0}};
      for (r = 0; r < ROWS; r = r + 1) selected = selected | (words[r*WIDTH +: WIDTH] & {WIDTH{which[r]}});
    end
  endfunction

  always @* q = selected(select, rows);
endmodule
