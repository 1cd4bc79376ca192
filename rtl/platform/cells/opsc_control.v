// Runs one measurement: it seeds the generators, lets the pipelines fill, and sends frames until the counters are done.
module opsc_control #(parameter GENERATORS = 1) (
  input  wire        clk,
  input  wire        rst_n,
  input  wire        start,
  input  wire        stop,
  input  wire        done,
  input  wire [31:0] seed,
  output reg         busy,
  output reg         clear,
  output reg         seeding,
  output wire [63:0] seeds,
  output reg         sending
);
  // Time for a generator to spread its seed over its whole state, and for the longest pipeline ahead of the decoder.
  localparam [15:0] SETTLE = 64;
  localparam [15:0] SEEDED = SETTLE + GENERATORS[15:0];
  localparam [15:0] READY = SEEDED + SETTLE;

  /* verilator lint_off PINCONNECTEMPTY */
  opsc_random seeder (.clk(clk), .seeding(clear), .seed_in({32'h9e3779b9, seed}), .seed_out(), .uniform(seeds));
  /* verilator lint_on PINCONNECTEMPTY */

  reg [15:0] step;
  always @(posedge clk) begin
    clear <= start || !rst_n;
    if (start) step <= 16'd0;
    else if (step != READY) step <= step + 1'b1;
    seeding <= step < SEEDED;
    if (!rst_n || stop) busy <= 1'b0;
    else if (start) busy <= 1'b1;
    else if (sending && done) busy <= 1'b0;
    sending <= rst_n && busy && !start && step == READY;
  end
endmodule
