/** How far a decoder is from what its code, or a better one, could do. Each figure is in dB, at a frame error rate of 1e-3. */
import { floatTreeBound, HIGHEST_EBN0_DB, requiredEbn0Db } from '../model/bound.js';
import { noiseSigma } from '../model/channel.js';
import { ADAPTED_BUDGET_DB, inputOnlyBound, LEAST_WIDTHS_DB, scalesFor } from './adapt.js';
import { polarCode } from './code.js';
import { chooseCode, planDecoder } from './plan.js';
import { QUOTED_FER, summariseCode } from './summary.js';
import { decodingTree } from './tree.js';
import { type CodeOptions, type DecoderPlan, type PolarCode, type Quantised, UNADAPTED } from './types.js';

/** Up to this length, adapting is quick enough to try. From it on, the search has the choice to spend all its budget. */
const LONGEST_TRIED = 64;

/** It has been seen to leave up to this much unspent, and no gain may be missed for that. */
const UNSPENT_DB = 0.04;

type Tree = Pick<Quantised, 'code' | 'root'>;

function treeOf(code: PolarCode, options: CodeOptions): Tree {
  return { code, root: decodingTree(code, 'uniform', options) };
}

function floatDb(tree: Tree, guessDb: number): number {
  return requiredEbn0Db((db) => floatTreeBound(tree, db, QUOTED_FER), QUOTED_FER, guessDb) ?? HIGHEST_EBN0_DB;
}

/** One construction and one bound: whether floating point, on the code given or one built for it, works at this Eb/N0. */
function isWithinReach(options: CodeOptions, ebn0Db: number): boolean {
  const designSigma = options.designSigma ?? Math.min(noiseSigma(options, ebn0Db), 100);
  return floatTreeBound(treeOf(polarCode({ ...options, designSigma }), options), ebn0Db, QUOTED_FER) <= QUOTED_FER;
}

/** What the input's width and scale lose, with nothing lost after them. */
export function inputLossDb(decoder: Quantised): number {
  const reference = floatDb(decoder, 3);
  return (requiredEbn0Db((db) => inputOnlyBound(decoder, db), QUOTED_FER, reference) ?? HIGHEST_EBN0_DB) - reference;
}

/** Floating point on the adapted code, plus the budget or else what the best input loses. */
function estimatedAdaptedDb(options: CodeOptions, guessDb: number): number {
  const tree = treeOf(chooseCode(options).code, options);
  const reference = floatDb(tree, guessDb);
  const budgetDb = options.lossBudgetDb ?? ADAPTED_BUDGET_DB;
  const scales = options.llrScale ? [options.llrScale] : scalesFor(tree, reference).filter((_, at) => at % 2 === 0);
  const [{ llrScale }] = scales
    .map((llrScale) => ({ llrScale, fer: inputOnlyBound({ ...tree, llrScale }, reference + budgetDb) }))
    .sort((a, b) => a.fer - b.fer);
  return reference + Math.max(budgetDb, inputLossDb({ ...tree, llrScale }) + LEAST_WIDTHS_DB);
}

/** About what `adapt` would gain, if that is more than `leastDb`. Finding that it is not takes a few milliseconds. */
export function adaptGainDb(plan: DecoderPlan, options: CodeOptions, leastDb: number): number | undefined {
  const ownDb = summariseCode(plan).ebn0Db ?? HIGHEST_EBN0_DB;
  const chosen = (key: keyof typeof UNADAPTED): number | undefined =>
    options[key] === UNADAPTED[key] ? undefined : options[key];
  const adapted: CodeOptions = {
    ...options,
    ...{
      adapt: true,
      quantisation: 'search',
      designSigma: chosen('designSigma'),
      lossBudgetDb: chosen('lossBudgetDb'),
    },
  };
  if (!isWithinReach(adapted, ownDb - leastDb)) return undefined;
  const adaptedDb =
    options.n > LONGEST_TRIED
      ? estimatedAdaptedDb(adapted, ownDb - leastDb)
      : summariseCode(planDecoder(adapted)).ebn0Db;
  const gainDb = ownDb - (adaptedDb ?? HIGHEST_EBN0_DB);
  return gainDb + (options.n > LONGEST_TRIED ? UNSPENT_DB : 0) > leastDb ? gainDb : undefined;
}

/** How much more Eb/N0 the given frozen set needs than a constructed one, if that is more than `leastDb`. */
export function frozenSetLossDb(options: CodeOptions, leastDb: number): number | undefined {
  const ownDb = floatDb(treeOf(chooseCode(options).code, options), 4);
  const constructed = { ...options, adapt: true, frozen: undefined, designSigma: undefined };
  if (!isWithinReach(constructed, ownDb - leastDb)) return undefined;
  const lossDb = ownDb - floatDb(treeOf(chooseCode(constructed).code, options), 4);
  return lossDb > leastDb ? lossDb : undefined;
}
