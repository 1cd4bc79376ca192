/** From the numbers in a user's file to the decoder's input words. */
import type { DecoderPlan } from '../code/types.js';
import { DesignError } from '../errors.js';
import { quantise } from './channel.js';
import { maxMagnitude, toWord } from './llr.js';
import type { Frame } from './llr-file.js';
import { normalTail } from './normal.js';

/** The hardware's own whole numbers; received samples, of which a noiseless one is ±1; or LLRs, 2y/σ². */
export const VALUE_KINDS = ['quantised', 'samples', 'llrs'] as const;

export interface ValueMeaning {
  input: (typeof VALUE_KINDS)[number];
  /** For `llrs`: the noise that they were worked out for. Without it, each frame's own values tell. */
  sigma?: number;
  /** Whether a positive value stands for a 1. */
  invert?: boolean;
}

const REAL_VALUES = 'For real values, give --input samples (a noiseless one is ±1) or --input llrs.';

/**
 * The LLR of a noiseless sample. LLRs are normal about that value m, with a variance of 2m, so their median magnitude
 * gives it. Unlike a mean, it is not thrown by the huge LLRs of shortened bits, and punctured ones are left out.
 */
export function noiselessLlr(values: ArrayLike<number>): number {
  const magnitudes = Float64Array.from(values, Math.abs).filter((value) => value > 0 && Number.isFinite(value));
  const median = magnitudes.sort()[magnitudes.length >> 1] ?? 1;
  let [low, high] = [0, median];
  for (let round = 0; round < 40; round++) {
    const mean = (low + high) / 2;
    const deviation = Math.sqrt(2 * mean);
    if (normalTail((median - mean) / deviation) + normalTail((median + mean) / deviation) < 0.5) low = mean;
    else high = mean;
  }
  return high;
}

function wordOf(value: number, bits: number, place: () => string): number {
  const max = maxMagnitude(bits);
  if (Number.isFinite(value) && !Number.isInteger(value)) {
    throw new DesignError(`${place()} is ${value}, but a quantised one must be a whole number. ${REAL_VALUES}`);
  }
  if (Math.abs(value) > max) {
    throw new DesignError(
      `${place()} is ${value}, but ${bits} bits hold -${max} to ${max}. Saturate the values, or raise design.llrBits. ${REAL_VALUES}`,
    );
  }
  return toWord({ sign: Number(value < 0 || Object.is(value, -0)), magnitude: Math.abs(value) }, bits);
}

export function inputWords(
  { values, place }: Frame,
  { root, llrScale }: DecoderPlan,
  meaning: ValueMeaning,
): Uint8Array {
  const { input, sigma, invert } = meaning;
  const flip = invert ? 1 << (root.bits - 1) : 0;
  if (input === 'quantised')
    return Uint8Array.from(values, (value, at) => wordOf(value, root.bits, () => place(at)) ^ flip);
  const unit = input === 'samples' ? 1 : sigma ? 2 / sigma ** 2 : noiselessLlr(values);
  return Uint8Array.from(values, (value) => quantise(value / unit, root.bits, llrScale) ^ flip);
}
