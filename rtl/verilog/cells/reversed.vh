  // The lane that holds a position of a vector in bit-reversed order, and the other way round.
  function integer reversed(input integer index);
    integer step;
    begin
      reversed = 0;
      for (step = 1; step < LENGTH; step = step * 2) reversed = 2 * reversed + index / step % 2;
    end
  endfunction
