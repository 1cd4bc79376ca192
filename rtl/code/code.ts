import { DesignError } from '../errors.js';
import { constructFrozen } from './construct.js';
import type { BitOrder, CodeOptions, PolarCode } from './types.js';

export const MAX_N = 32768;

/** Refuses a length or dimension that no decoder can be built for. */
export function checkDimensions(n: number, k: number): void {
  if (!(Number.isInteger(Math.log2(n)) && n >= 2 && n <= MAX_N)) {
    throw new DesignError(`N must be a power of two from 2 to ${MAX_N}, not ${n}.`);
  }
  if (!(Number.isInteger(k) && k >= 1 && k <= n)) {
    throw new DesignError(`K must be a whole number from 1 to N = ${n}, not ${k}.`);
  }
}

function checkFrozen(n: number, k: number, frozen: readonly number[]): void {
  const seen = new Set<number>();
  for (const index of frozen) {
    if (!(Number.isInteger(index) && index >= 0 && index < n)) {
      throw new DesignError(`Frozen index ${index} is outside 0…${n - 1}.`);
    }
    if (seen.has(index)) throw new DesignError(`Frozen index ${index} is listed twice.`);
    seen.add(index);
  }
  if (frozen.length !== n - k) {
    throw new DesignError(`A (${n},${k}) code has ${n - k} frozen indices, but ${frozen.length} were given.`);
  }
}

/** The code with the given frozen set or, without one, the code constructed at `designSigma`. */
export function polarCode(options: Pick<CodeOptions, 'n' | 'k' | 'frozen'> & { designSigma: number }): PolarCode {
  const { n, k, designSigma } = options;
  checkDimensions(n, k);
  if (options.frozen) checkFrozen(n, k, options.frozen);
  else if (!(designSigma >= 0.01 && designSigma <= 100)) {
    throw new DesignError(`The design σ must be from 0.01 to 100, not ${designSigma}.`);
  }
  const frozen = options.frozen?.toSorted((a, b) => a - b) ?? constructFrozen(n, k, designSigma);
  const isFrozen = new Set(frozen);
  const information = Array.from({ length: n }, (_, index) => index).filter((index) => !isFrozen.has(index));
  return { n, k, frozen, information };
}

/** 1 at the information positions and 0 at the frozen ones. */
export function informationMask(code: PolarCode): Uint8Array {
  const mask = new Uint8Array(code.n);
  for (const index of code.information) mask[index] = 1;
  return mask;
}

/** `index` with its log2(n) binary digits in reverse order. */
export function bitReverse(index: number, n: number): number {
  let reversed = 0;
  for (let bit = 1; bit < n; bit <<= 1) reversed = (reversed << 1) | (index & bit ? 1 : 0);
  return reversed;
}

/** A frame in natural order as one in `order`, and the other way round. */
export function reordered(frame: Uint8Array, order: BitOrder): Uint8Array {
  return order === 'natural' ? frame : frame.map((_, index) => frame[bitReverse(index, frame.length)]);
}
