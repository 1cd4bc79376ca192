// A ring's read multiplexer: a tree of inverting gates, so that each level is as small as a gate can be.
module opsc_read #(parameter WIDTH = 1, DEPTH = 4, INVERT = 0) (
  input  wire [DEPTH-1:0]       select,
  input  wire [DEPTH*WIDTH-1:0] rows,
  output wire [WIDTH-1:0]       q
);
  localparam GROUPS = (DEPTH + 7) / 8;

  wire [GROUPS*WIDTH-1:0] groups;

  genvar g;
  generate
    for (g = 0; g < GROUPS; g = g + 1) begin : group
      localparam ROWS = DEPTH - 8 * g < 8 ? DEPTH - 8 * g : 8;
      opsc_select #(.WIDTH(WIDTH), .ROWS(ROWS)) mux (
        .select(select[8*g +: ROWS]), .rows(rows[8*g*WIDTH +: ROWS*WIDTH]), .q(groups[g*WIDTH +: WIDTH]));
    end
  endgenerate

  opsc_merge #(.WIDTH(WIDTH), .WORDS(GROUPS), .INVERT(INVERT)) merge (.words(groups), .q(q));
endmodule
