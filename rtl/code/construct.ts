/**
 * Code construction by Gaussian approximation. Each bit channel's LLR is taken as N(m, 2m). G doubles m, and F squares
 * E[tanh(L/2)] = 1 - φ(m). The usual curve fits of φ exceed 1 near zero and underflow for long codes, so φ is
 * integrated here, and both φ and m are carried as logarithms.
 */

/** Below this mean, F is m²(1 - m)/2 to about a part in a million. */
const SMALL_MEAN = 1e-3;

/** -ln φ(m), from φ(m) = exp(-m/4) E[sech(X/2)] with X ~ N(0, 2m), by the trapezoid rule. It lies in m/4…m/2. */
function negativeLogPhi(mean: number): number {
  const deviation = Math.sqrt(2 * mean);
  const step = Math.min(deviation / 2, 0.9);
  const end = Math.min(8 * deviation, 40);
  let sum = 1;
  for (let x = step; x < end; x += step) sum += (2 * Math.exp((-x * x) / (4 * mean))) / Math.cosh(x / 2);
  return mean / 4 - Math.log((sum * step) / (deviation * Math.sqrt(2 * Math.PI)));
}

function logMeanAfterF(logMean: number): number {
  const mean = Math.exp(logMean);
  if (mean < SMALL_MEAN) return 2 * logMean - Math.LN2 + Math.log1p(-mean);
  const before = negativeLogPhi(mean);
  const target = before < 1 ? -Math.log1p(-(Math.expm1(-before) ** 2)) : before - Math.log(2 - Math.exp(-before));
  // -ln φ is nearly proportional to m, so each rescaling gains about a digit.
  let result = (mean * target) / before;
  for (let round = 0; round < 12; round++) {
    const ratio = target / negativeLogPhi(result);
    result *= ratio;
    if (Math.abs(ratio - 1) < 1e-9) break;
  }
  return Math.log(result);
}

/** The natural logarithm of each bit channel's mean LLR, for BPSK (±1) in noise of deviation `sigma`. */
export function logMeanLlrs(n: number, sigma: number): number[] {
  let level = [Math.log(2 / sigma ** 2)];
  while (level.length < n) level = level.flatMap((logMean) => [logMeanAfterF(logMean), logMean + Math.LN2]);
  return level;
}

/** The n - k least reliable indices, ascending. */
export function constructFrozen(n: number, k: number, sigma: number): number[] {
  const reliability = logMeanLlrs(n, sigma);
  return Array.from(reliability.keys())
    .sort((a, b) => reliability[a] - reliability[b] || a - b)
    .slice(0, n - k)
    .sort((a, b) => a - b);
}
