/** The upper bound on a decoder's frame error rate that density evolution gives. */
import { decodingTree } from '../code/tree.js';
import type { CodeOptions, PolarCode, Quantised } from '../code/types.js';
import { noiseSigma } from './channel.js';
import { channelDensity, type Density, errorSum } from './density.js';
import { FINE_BITS, fineDensity, floatErrorSum } from './float-density.js';

export const LOWEST_EBN0_DB = -20;
export const HIGHEST_EBN0_DB = 30;
const RESOLUTION_DB = 1e-4;
const USUAL_NEPERS_PER_DB = 4;
const CLOSE_NEPERS = 0.01;

/** The density of the decoder's input words. */
export function inputDensity({ code, root, llrScale }: Quantised, ebn0Db: number): Density {
  return channelDensity(noiseSigma(code, ebn0Db), root.bits, llrScale);
}

/** An upper bound on the frame error rate, and so on the bit error rate too. It is tight below about 1e-3. */
export function ferBound(plan: Quantised, ebn0Db: number): number {
  return Math.min(errorSum(plan.root, inputDensity(plan, ebn0Db)), 1);
}

/** The same bound for floating point on this tree, whose widths it ignores. It is precise down to `nearFer`. */
export function floatTreeBound(
  { code, root }: Pick<Quantised, 'code' | 'root'>,
  ebn0Db: number,
  nearFer = 1e-9,
): number {
  return Math.min(floatErrorSum(root, fineDensity(noiseSigma(code, ebn0Db)), nearFer), 1);
}

export function floatFerBound(
  code: PolarCode,
  options: Pick<CodeOptions, 'shortcuts' | 'shortcutLimit'>,
  ebn0Db: number,
): number {
  const tree = { code, root: decodingTree(code, 'uniform', { ...options, llrBits: FINE_BITS }) };
  return floatTreeBound(tree, ebn0Db, floatTreeBound(tree, ebn0Db));
}

/** The bound from 0 dB in half-dB steps, to the first point under 1e-13. Points where it says nothing are left out. */
export function boundCurve(plan: Quantised): { ebn0Db: number; fer: number; ber: null }[] {
  const curve = [];
  for (let ebn0Db = 0, fer = 1; fer >= 1e-13 && ebn0Db <= HIGHEST_EBN0_DB; ebn0Db += 0.5) {
    fer = ferBound(plan, ebn0Db);
    if (fer < 1) curve.push({ ebn0Db, fer, ber: null });
  }
  return curve;
}

/** The Eb/N0 at which a falling error rate reaches `target`, or the end of the supported range if it never does. */
export function ebn0DbAt(rate: (ebn0Db: number) => number, target: number): number {
  let [low, high] = [LOWEST_EBN0_DB, HIGHEST_EBN0_DB];
  while (high - low > RESOLUTION_DB) {
    const middle = (low + high) / 2;
    if (rate(middle) > target) low = middle;
    else high = middle;
  }
  return high;
}

/**
 * The same to about 0.001 dB, in a few steps from a guess: the logarithm of an error rate is nearly straight. It is
 * null if the rate never falls that far.
 */
export function requiredEbn0Db(rate: (ebn0Db: number) => number, target: number, guessDb = 4): number | null {
  let [low, high] = [LOWEST_EBN0_DB, HIGHEST_EBN0_DB];
  let [at, slope] = [guessDb, USUAL_NEPERS_PER_DB];
  let last: { at: number; excess: number } | undefined;
  while (high - low > RESOLUTION_DB) {
    const excess = Math.log(rate(at) / target);
    if (excess > 0) low = at;
    else high = at;
    if (last) slope = (last.excess - excess) / (at - last.at);
    const next = at + excess / slope;
    const isUsable = slope > 0 && Number.isFinite(slope) && next >= low && next <= high;
    if (isUsable && Math.abs(excess) < CLOSE_NEPERS) return next;
    last = { at, excess };
    at = isUsable ? next : (low + high) / 2;
  }
  return high < HIGHEST_EBN0_DB ? high : null;
}
