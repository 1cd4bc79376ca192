  wire a_sign, b_sign;
  wire [IN-2:0] a, b;
  assign {b_sign, b, a_sign, a} = llr;

  // The magnitudes add where the signs agree. Where they do not, the larger one wins, and b wins a tie.
  wire          a_wins     = a > b;
  wire [IN-1:0] sum        = {1'b0, a} + {1'b0, b};
  wire [IN-2:0] difference = ((a_wins ? a : b) - (a_wins ? b : a));
  wire [OUT-1:0] agreeing  = cut(b_sign, sum);
  wire [OUT-1:0] opposing  = cut(b_sign ^ a_wins, {1'b0, difference});
