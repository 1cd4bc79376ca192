  // The lane that holds position i of a vector in bit-reversed order, and the other way round.
  function integer reversed(input integer i);
    integer step;
    begin
      reversed = 0;
      for (step = 1; step < LENGTH; step = step * 2) reversed = 2 * reversed + i / step % 2;
    end
  endfunction
