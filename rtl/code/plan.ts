import { DesignError } from '../errors.js';
import { polarCode } from './code.js';
import { searchWidths } from './search.js';
import { decodingTree } from './tree.js';
import type { CodeOptions, DecoderPlan } from './types.js';

const MIN_LLR_BITS = 2;
const MAX_LLR_BITS = 8;
const MAX_LOSS_BUDGET_DB = 3;

/** The code, its decoding tree and every node's width. The root's width is always `llrBits`. */
export function planDecoder(options: CodeOptions): DecoderPlan {
  const { llrBits, quantisation, lossBudgetDb } = options;
  if (!(Number.isInteger(llrBits) && llrBits >= MIN_LLR_BITS && llrBits <= MAX_LLR_BITS)) {
    throw new DesignError(`An LLR has from ${MIN_LLR_BITS} to ${MAX_LLR_BITS} bits, sign included, not ${llrBits}.`);
  }
  const code = polarCode(options);
  if (quantisation !== 'search') return { code, root: decodingTree(code, quantisation, options) };
  if (!(lossBudgetDb >= 0 && lossBudgetDb <= MAX_LOSS_BUDGET_DB)) {
    throw new DesignError(`The loss budget must be from 0 to ${MAX_LOSS_BUDGET_DB} dB, not ${lossBudgetDb}.`);
  }
  return { code, root: searchWidths({ code, root: decodingTree(code, 'paper', options) }, lossBudgetDb) };
}
