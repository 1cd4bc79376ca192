/** BPSK in white Gaussian noise: a 0 is sent as +1 and a 1 as -1. */
import type { PolarCode } from '../code/types.js';
import { maxMagnitude, toWord } from './llr.js';
import type { Random } from './random.js';

/** The noise's standard deviation at this Eb/N0, where Eb is the energy of one payload bit. */
export function noiseSigma({ n, k }: Pick<PolarCode, 'n' | 'k'>, ebn0Db: number): number {
  return Math.sqrt(n / (2 * k * 10 ** (ebn0Db / 10)));
}

/** The magnitude that a noiseless sample is given by default: half of full scale, so 8 for five bits. */
export function inputScale(llrBits: number): number {
  return 1 << (llrBits - 2);
}

/** A sample as an input word: its sign, and its scaled magnitude rounded half up and saturated. */
export function quantise(sample: number, llrBits: number, scale = inputScale(llrBits)): number {
  const magnitude = Math.min(Math.round(Math.abs(sample) * scale), maxMagnitude(llrBits));
  return toWord({ sign: Number(sample < 0), magnitude }, llrBits);
}

/** The samples received for a codeword. */
export function transmit(codeword: Uint8Array, sigma: number, random: Random): Float32Array {
  const noise = new Float32Array(codeword.length);
  random.gaussiansInto(noise);
  return noise.map((value, i) => 1 - 2 * codeword[i] + sigma * value);
}
