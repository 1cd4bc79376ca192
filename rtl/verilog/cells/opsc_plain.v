// A shift register that moves on every clock.
module opsc_plain #(parameter WIDTH = 1, DEPTH = 1) (
  input  wire             clk,
  input  wire [WIDTH-1:0] d,
  output wire [WIDTH-1:0] q
);
  reg  [DEPTH*WIDTH-1:0]     rows;
  wire [(DEPTH+1)*WIDTH-1:0] taps = {rows, d};
  always @(posedge clk) rows <= taps[DEPTH*WIDTH-1:0];
  assign q = taps[DEPTH*WIDTH +: WIDTH];
endmodule
