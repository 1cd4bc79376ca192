// A model of an integrated clock gate. Synthesis puts the library's own in its place.
module opsc_clock_gate (
  input  wire clk,
  input  wire en,
  output wire gated
);
  reg enabled;
  /* verilator lint_off LATCH */
  always @* if (!clk) enabled = en;
  /* verilator lint_on LATCH */
  assign gated = clk & enabled;
endmodule
