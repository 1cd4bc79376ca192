// G from its two stored candidates.
module opsc_pick #(parameter OUT = 4) (
  input  wire [2*OUT-1:0] candidates,
  input  wire             z,
  output wire [OUT-1:0]   result
);
  assign result = z ? candidates[OUT +: OUT] : candidates[0 +: OUT];
endmodule
