/** Arithmetic on one sign-magnitude LLR. As a word of `bits` bits its sign is on top, and 1 means negative. */
import type { Cut } from '../code/types.js';

export interface Llr {
  /** 1 for negative. A zero keeps its sign. */
  sign: number;
  magnitude: number;
}

export function maxMagnitude(bits: number): number {
  return (1 << (bits - 1)) - 1;
}

export function fromWord(word: number, bits: number): Llr {
  return { sign: word >> (bits - 1), magnitude: word & maxMagnitude(bits) };
}

export function toWord({ sign, magnitude }: Llr, bits: number): number {
  return (sign << (bits - 1)) | magnitude;
}

export function llrValue({ sign, magnitude }: Llr): number {
  return sign ? -magnitude : magnitude;
}

export function minSumF(a: Llr, b: Llr): Llr {
  return { sign: a.sign ^ b.sign, magnitude: Math.min(a.magnitude, b.magnitude) };
}

export function minSumG(a: Llr, b: Llr, z: number): Llr {
  const sum = llrValue(b) + (z ? -llrValue(a) : llrValue(a));
  return { sign: sum === 0 ? b.sign : Number(sum < 0), magnitude: Math.abs(sum) };
}

/** An exact F or G magnitude as a node receives it. */
export function cutMagnitude(magnitude: number, { bits, drop, thresholds }: Cut): number {
  if (thresholds) return thresholds.findLastIndex((threshold) => magnitude >= threshold) + 1;
  return Math.min((magnitude + ((1 << drop) >> 1)) >> drop, maxMagnitude(bits));
}
