  // A sign and an exact magnitude as an LLR of OUT bits: DROP low bits are rounded away, and the rest saturates.
  // With thresholds, the magnitude is instead the number of T1, T2 and T3 that it reaches.
  function [OUT-1:0] cut(input sign, input [IN-1:0] magnitude);
    reg [31:0] exact, level;
    begin
      exact = {{(32 - IN){1'b0}}, magnitude};
      if (T3 > 0) level = exact + 1 > T3 ? 3 : exact + 1 > T2 ? 2 : exact + 1 > T1 ? 1 : 0;
      else level = (exact + ((1 << DROP) >> 1)) >> DROP;
      cut = level[OUT-1:0] | {OUT{|(level >> (OUT - 1))}};
      cut[OUT-1] = sign;
    end
  endfunction
