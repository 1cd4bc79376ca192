  // Whether x > y, or `tie` where they are equal. As a chain from the low bit up it maps to the fewest gates.
  function exceeds(input [IN-2:0] x, input [IN-2:0] y, input tie);
    integer place;
    begin
      exceeds = tie;
      for (place = 0; place < IN - 1; place = place + 1)
        exceeds = (x[place] & ~y[place]) | (exceeds & (x[place] | ~y[place]));
    end
  endfunction
