/** The upper bound on a decoder's frame error rate that density evolution gives. */
import { decodingTree } from '../code/tree.js';
import type { CodeOptions, DecoderPlan, PolarCode } from '../code/types.js';
import { inputScale, noiseSigma } from './channel.js';
import { channelDensity, type Density, errorSum } from './density.js';

export const LOWEST_EBN0_DB = -20;
export const HIGHEST_EBN0_DB = 30;
const RESOLUTION_DB = 1e-4;
const FINE_BITS = 8;
/** The weaker the signal, the more range its sums need. */
const FINE_SCALES = [48, 24, 12, 6];
/** Below this noise the first scale has range enough. */
const STRONG_SIGNAL_SIGMA = 0.6;

/** The density of the decoder's input words. */
export function inputDensity({ code, root }: DecoderPlan, ebn0Db: number): Density {
  return channelDensity(noiseSigma(code, ebn0Db), root.bits, inputScale(root.bits));
}

/** An upper bound on the frame error rate, and so on the bit error rate too. It is tight below about 1e-3. */
export function ferBound(plan: DecoderPlan, ebn0Db: number): number {
  return Math.min(errorSum(plan.root, inputDensity(plan, ebn0Db)), 1);
}

/**
 * The same bound for floating point, which has no finite alphabet: eight bits throughout, on the best of a few fine
 * scales, stand in for it. Ten bits move the (1024,854) curve by less than 0.01 dB.
 */
export function floatFerBound(
  code: PolarCode,
  options: Pick<CodeOptions, 'shortcuts' | 'shortcutLimit'>,
  ebn0Db: number,
): number {
  const root = decodingTree(code, 'uniform', { ...options, llrBits: FINE_BITS });
  const sigma = noiseSigma(code, ebn0Db);
  const scales = sigma < STRONG_SIGNAL_SIGMA ? FINE_SCALES.slice(0, 1) : FINE_SCALES;
  return Math.min(...scales.map((scale) => errorSum(root, channelDensity(sigma, FINE_BITS, scale))), 1);
}

/** The bound from 0 dB in half-dB steps, to the first point under 1e-13. Points where it says nothing are left out. */
export function boundCurve(plan: DecoderPlan): { ebn0Db: number; fer: number; ber: null }[] {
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
