import { informationMask, reordered } from '../code/code.js';
import type { DecoderPlan, PolarCode } from '../code/types.js';

/**
 * The codeword that carries `payload` at the information positions. A codeword is (v xor w, w), with v and w from the
 * two half codes, so w is solved first and then v. Unlike two passes of the polar transform, this is right for every
 * information set.
 */
export function encodeSystematic(code: PolarCode, payload: ArrayLike<number>): Uint8Array {
  const isInformation = informationMask(code);
  const word = new Uint8Array(code.n);
  code.information.forEach((position, index) => {
    word[position] = payload[index];
  });

  function solve(offset: number, length: number): void {
    if (length === 1) {
      word[offset] &= isInformation[offset];
      return;
    }
    const half = length / 2;
    solve(offset + half, half);
    for (let i = offset; i < offset + half; i++) word[i] ^= word[i + half];
    solve(offset, half);
    for (let i = offset; i < offset + half; i++) word[i] ^= word[i + half];
  }

  solve(0, code.n);
  return word;
}

/** x = u G, in natural order. The transform is its own inverse. */
export function polarTransform(bits: ArrayLike<number>): Uint8Array {
  const word = Uint8Array.from(bits);
  for (let span = 1; span < word.length; span *= 2) {
    for (let i = 0; i < word.length; i++) if ((i & span) === 0) word[i] ^= word[i + span];
  }
  return word;
}

/** The code bits that this decoder expects for a payload, in the order of its input. */
export function encode({ code, systematic, inputOrder }: DecoderPlan, payload: ArrayLike<number>): Uint8Array {
  if (systematic) return reordered(encodeSystematic(code, payload), inputOrder);
  const u = new Uint8Array(code.n);
  code.information.forEach((position, index) => {
    u[position] = payload[index];
  });
  return reordered(polarTransform(u), inputOrder);
}
