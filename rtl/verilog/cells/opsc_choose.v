// The answer of a merged node's right child, from the two that were decoded before z was known.
module opsc_choose #(parameter LENGTH = 4) (
  input  wire              z,
  input  wire [LENGTH-1:0] if0,
  input  wire [LENGTH-1:0] if1,
  output wire [LENGTH-1:0] result
);
  assign result = z ? if1 : if0;
endmodule
