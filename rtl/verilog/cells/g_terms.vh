  wire a_sign, b_sign;
  wire [IN-2:0] a, b;
  assign {b_sign, b, a_sign, a} = llr;

  // The magnitudes add where the signs agree. Where they do not, the larger one wins, and b wins a tie.
  wire [IN-1:0]  sum        = {1'b0, b} + {1'b0, a};
  wire [IN-1:0]  difference = {1'b0, b} - {1'b0, a};
  wire           a_wins     = difference[IN-1];
  wire [IN-2:0]  distance   = a_wins ? -difference[IN-2:0] : difference[IN-2:0];
  wire [OUT-1:0] agreeing   = cut(b_sign, sum);
  wire [OUT-1:0] opposing   = cut(b_sign ^ a_wins, {1'b0, distance});
