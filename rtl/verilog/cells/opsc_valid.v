// Follows the frames: valid[s + 1] is high while one is in stage s, and valid[0] while one is at the input.
module opsc_valid #(parameter DEPTH = 2) (
  input  wire           clk,
  input  wire           rst_n,
  input  wire           in_valid,
  output wire [DEPTH:0] valid
);
  reg [DEPTH-1:0] in_flight;
  assign valid = {in_flight, in_valid};
  always @(posedge clk) in_flight <= rst_n ? valid[DEPTH-1:0] : {DEPTH{1'b0}};
endmodule
