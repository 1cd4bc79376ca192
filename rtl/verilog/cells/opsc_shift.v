// One slice of a shift register. All its rows share one enable, and so one clock gate.
module opsc_shift #(parameter WIDTH = 1, DEPTH = 1) (
  input  wire             clk,
  input  wire             wake,
  input  wire [WIDTH-1:0] d,
  output wire [WIDTH-1:0] q
);
  reg run;
  always @(posedge clk) run <= wake;

  reg  [DEPTH*WIDTH-1:0]     rows;
  wire [(DEPTH+1)*WIDTH-1:0] taps = {rows, d};
  always @(posedge clk) if (run) rows <= taps[DEPTH*WIDTH-1:0];
  assign q = taps[DEPTH*WIDTH +: WIDTH];
endmodule
