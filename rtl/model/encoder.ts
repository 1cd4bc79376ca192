import { informationMask } from '../code/code.js';
import type { PolarCode } from '../code/types.js';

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
