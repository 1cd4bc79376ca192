/** Frames to test the hardware and to measure its power, with the bit-true model's answers. */
import type { DecoderPlan } from '../code/types.js';
import { noiseSigma, quantise, transmit } from './channel.js';
import { decodeFrame } from './decoder.js';
import { encode } from './encoder.js';
import { maxMagnitude } from './llr.js';
import { Random } from './random.js';

/** Raise this when the frames for a given plan change: caches key on it. */
export const FRAMES_VERSION = 3;

/** The paper measures power on equal shares of frames at 0, 1 … 9 dB. */
const POWER_STEPS_DB = 10;

type FrameMaker = (plan: DecoderPlan, random: Random) => Uint8Array;

function randomCodeword(plan: DecoderPlan, random: Random): Uint8Array {
  return encode(plan, random.words(plan.code.k, 1));
}

/** The input words for a random payload sent at this Eb/N0. */
export function noisyFrame(plan: DecoderPlan, ebn0Db: number, random: Random): Uint8Array {
  const samples = transmit(randomCodeword(plan, random), noiseSigma(plan.code, ebn0Db), random);
  return new Uint8Array(samples.length).map((_, i) => quantise(samples[i], plan.root.bits, plan.llrScale));
}

function withMagnitudes(plan: DecoderPlan, signs: Uint8Array, magnitude: () => number): Uint8Array {
  return signs.map((sign) => (sign << (plan.root.bits - 1)) | magnitude());
}

function fullScale(plan: DecoderPlan, signs: Uint8Array): Uint8Array {
  return withMagnitudes(plan, signs, () => maxMagnitude(plan.root.bits));
}

/** Frames with no randomness, which open a verification: +0, -0, and both full scales, throughout. */
function constantFrames({ code, root }: DecoderPlan): Uint8Array[] {
  const max = maxMagnitude(root.bits);
  return [0, max + 1, max, 2 * max + 1].map((word) => new Uint8Array(code.n).fill(word));
}

/** The kinds of frame that follow, in turn. */
const VERIFY_KINDS: FrameMaker[] = [
  (plan, random) => noisyFrame(plan, 4 * random.uniform(), random),
  (plan, random) => fullScale(plan, randomCodeword(plan, random)),
  (plan, random) => random.words(plan.code.n, plan.root.bits),
  (plan, random) => noisyFrame(plan, 2 + 4 * random.uniform(), random),
  (plan, random) => fullScale(plan, random.words(plan.code.n, 1)),
  // Magnitudes of 0 and 1 make ties and zeros of both signs all the way down the tree.
  (plan, random) => withMagnitudes(plan, random.words(plan.code.n, 1), () => random.int32() & 1),
  (plan, random) => noisyFrame(plan, 9 * random.uniform(), random),
];

/** Values of `width` bits as one hexadecimal port value, with `values[0]` in the lowest bits and no digit left out. */
export function packHex(values: ArrayLike<number>, width: number): string {
  const digits: string[] = [];
  let pending = 0;
  let pendingBits = 0;
  for (let i = 0; i < values.length; i++) {
    pending |= values[i] << pendingBits;
    for (pendingBits += width; pendingBits >= 4; pendingBits -= 4, pending >>= 4) {
      digits.push((pending & 15).toString(16));
    }
  }
  if (pendingBits > 0) digits.push(pending.toString(16));
  return digits.reverse().join('');
}

/** The input words of `count` frames. `power` frames rise from 0 to 9 dB, in ten equal runs. */
export function frameWords(plan: DecoderPlan, purpose: 'verify' | 'power', count: number): Uint8Array[] {
  const constants = constantFrames(plan);
  return Array.from({ length: count }, (_, index) => {
    const random = new Random(Number(purpose === 'power'), index);
    if (purpose === 'power') return noisyFrame(plan, Math.floor((index * POWER_STEPS_DB) / count), random);
    return constants[index] ?? VERIFY_KINDS[(index - constants.length) % VERIFY_KINDS.length](plan, random);
  });
}

/** `count` frames as values of `in_llr`, and the model's answers as values of `out_data`. */
export function portFrames(
  plan: DecoderPlan,
  purpose: 'verify' | 'power',
  count: number,
): { inputs: string[]; outputs: string[] } {
  const frames = frameWords(plan, purpose, count);
  return {
    inputs: frames.map((words) => packHex(words, plan.root.bits)),
    outputs: frames.map((words) => packHex(decodeFrame(plan, words), 1)),
  };
}
