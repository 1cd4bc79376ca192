// One slice of a delay line in RAM: each cycle reads the oldest word and writes the newest in its place.
module opsc_ram #(parameter WIDTH = 1, DEPTH = 2) (
  input  wire             clk,
  input  wire             wake,
  input  wire [WIDTH-1:0] d,
  output wire [WIDTH-1:0] q
);
  localparam ADDRESS_BITS = $clog2(DEPTH);
  localparam [31:0] LAST = DEPTH - 1;

  reg run;
  reg [ADDRESS_BITS-1:0] address;
  reg [WIDTH-1:0] rows [0:DEPTH-1];
  always @(posedge clk) begin
    run <= wake;
    address <= run && address != LAST[ADDRESS_BITS-1:0] ? address + 1'b1 : {ADDRESS_BITS{1'b0}};
    if (run) rows[address] <= d;
  end
  assign q = rows[address];
endmodule
