/** Q(x), the probability that a standard normal variable exceeds x, to about 13 digits however far out. */
export function normalTail(x: number): number {
  if (x < 0) return 1 - normalTail(-x);
  const density = Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
  if (x < 2.5) {
    let series = 0;
    for (let term = x, odd = 3; term > 1e-18; odd += 2) {
      series += term;
      term *= (x * x) / odd;
    }
    return 0.5 - density * series;
  }
  let fraction = x;
  for (let depth = 80; depth >= 1; depth--) fraction = x + depth / fraction;
  return density / fraction;
}
