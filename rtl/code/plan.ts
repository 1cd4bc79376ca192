import { DesignError } from '../errors.js';
import { polarCode } from './code.js';
import { decodingTree } from './tree.js';
import type { CodeOptions, DecoderPlan } from './types.js';

export const MIN_LLR_BITS = 2;
export const MAX_LLR_BITS = 8;

/** The code, its decoding tree and every node's width. The root's width is always `llrBits`. */
export function planDecoder(options: CodeOptions): DecoderPlan {
  const { llrBits, quantisation } = options;
  if (!(Number.isInteger(llrBits) && llrBits >= MIN_LLR_BITS && llrBits <= MAX_LLR_BITS)) {
    throw new DesignError(`An LLR has from ${MIN_LLR_BITS} to ${MAX_LLR_BITS} bits, sign included, not ${llrBits}.`);
  }
  if (quantisation === 'search') throw new DesignError('The search for widths is not available yet.');
  const code = polarCode(options);
  return { code, root: decodingTree(code, quantisation, options) };
}
