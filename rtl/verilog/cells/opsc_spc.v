// Wagner's decoder for a single parity check: the signs, with the least reliable flipped if their parity is odd.
module opsc_spc #(parameter LENGTH = 4, IN = 5) (
  input  wire [LENGTH*IN-1:0] llr,
  output wire [LENGTH-1:0]    result
);
`include "reversed.vh"

  // Plane b holds bit b of every LLR, in natural order.
  wire [IN*LENGTH-1:0] planes;
  wire [LENGTH-1:0] signs = planes[(IN-1)*LENGTH +: LENGTH];
  reg  [LENGTH-1:0] least, zeros, earlier;

  integer b, step;
  always @* begin
    // From the top bit down, a one drops out wherever a zero is still in the running.
    least = {LENGTH{1'b1}};
    for (b = IN - 2; b >= 0; b = b - 1) begin
      zeros = least & ~planes[b*LENGTH +: LENGTH];
      least = zeros | (least & {LENGTH{~|zeros}});
    end
    // Among equals the first position is flipped.
    earlier = least << 1;
    for (step = 1; step < LENGTH; step = step * 2) earlier = earlier | (earlier << step);
  end
  wire [LENGTH-1:0] decided = signs ^ (least & ~earlier & {LENGTH{^signs}});

  genvar i, p;
  generate
    for (i = 0; i < LENGTH; i = i + 1) begin : position
      localparam LANE = reversed(i);
      assign result[LANE] = decided[i];
      for (p = 0; p < IN; p = p + 1) begin : plane
        assign planes[p*LENGTH+i] = llr[LANE*IN+p];
      end
    end
  endgenerate
endmodule
