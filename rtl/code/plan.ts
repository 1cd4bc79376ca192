import { DesignError } from '../errors.js';
import { inputScale } from '../model/channel.js';
import { ADAPTED_BUDGET_DB, adaptWidths, bestScale } from './adapt.js';
import { checkDimensions, polarCode } from './code.js';
import { searchWidths } from './search.js';
import { decodingTree } from './tree.js';
import {
  type CodeOptions,
  type DecoderPlan,
  MAX_LLR_SCALE,
  type PolarCode,
  type Quantised,
  UNADAPTED,
} from './types.js';
import { workingSigma } from './working-sigma.js';

const MIN_LLR_BITS = 2;
const MAX_LLR_BITS = 8;
const MAX_LOSS_BUDGET_DB = 3;
const MAX_DESIGN_SIGMA = 100;

function checkOptions({ n, k, llrBits, llrScale, quantisation, lossBudgetDb = 0 }: CodeOptions): void {
  if (!(Number.isInteger(llrBits) && llrBits >= MIN_LLR_BITS && llrBits <= MAX_LLR_BITS)) {
    throw new DesignError(`An LLR has from ${MIN_LLR_BITS} to ${MAX_LLR_BITS} bits, sign included, not ${llrBits}.`);
  }
  checkDimensions(n, k);
  if (llrScale !== undefined && !(llrScale > 0 && llrScale <= MAX_LLR_SCALE)) {
    throw new DesignError(`The input scale must be above 0 and at most ${MAX_LLR_SCALE}, not ${llrScale}.`);
  }
  if (quantisation === 'search' && !(lossBudgetDb >= 0 && lossBudgetDb <= MAX_LOSS_BUDGET_DB)) {
    throw new DesignError(`The loss budget must be from 0 to ${MAX_LOSS_BUDGET_DB} dB, not ${lossBudgetDb}.`);
  }
}

function quantised(code: PolarCode, options: CodeOptions): Quantised {
  const { adapt, quantisation, lossBudgetDb, llrScale } = options;
  if (adapt && quantisation === 'search') {
    const root = decodingTree(code, 'uniform', options);
    return adaptWidths({ code, root }, lossBudgetDb ?? ADAPTED_BUDGET_DB, llrScale);
  }
  const root = decodingTree(code, quantisation === 'search' ? 'paper' : quantisation, options);
  const plain = { code, root, llrScale: llrScale ?? (adapt ? bestScale({ code, root }) : inputScale(root.bits)) };
  if (quantisation !== 'search') return plain;
  return { ...plain, root: searchWidths(plain, lossBudgetDb ?? UNADAPTED.lossBudgetDb) };
}

/** The code that these options give, and the σ that it is constructed for. */
export function chooseCode(options: CodeOptions): Pick<DecoderPlan, 'code' | 'designSigma'> {
  const { n, k, adapt, frozen } = options;
  const designSigma =
    options.designSigma ?? (adapt && !frozen ? Math.min(workingSigma(n, k), MAX_DESIGN_SIGMA) : UNADAPTED.designSigma);
  return { code: polarCode({ n, k, frozen, designSigma }), designSigma: frozen ? null : designSigma };
}

/** The code, its decoding tree and every node's width. The root's width is always `llrBits`. */
export function planDecoder(options: CodeOptions): DecoderPlan {
  checkOptions(options);
  const { adapt = false, systematic = true, inputOrder = 'natural' } = options;
  const { code, designSigma } = chooseCode(options);
  return { ...quantised(code, options), designSigma, systematic, inputOrder, adapted: adapt };
}
