/** The configured code, with what its user should be told of it. */
import path from 'node:path';
import { ADAPTED_BUDGET_DB } from '../../rtl/code/adapt.js';
import { adaptGainDb, frozenSetLossDb, inputLossDb } from '../../rtl/code/advice.js';
import { type FrozenSet, parseFrozenSet } from '../../rtl/code/frozen-set.js';
import { nrFrozen } from '../../rtl/code/nr-sequence.js';
import { planDecoder } from '../../rtl/code/plan.js';
import { summariseCode } from '../../rtl/code/summary.js';
import type { CodeOptions, DecoderPlan } from '../../rtl/code/types.js';
import type { Config } from '../config/schema.js';
import { isAdapted, NR_FROZEN } from '../config/sections/design.js';
import { readNumbers } from './number-file.js';

export interface ConfiguredCode {
  options: CodeOptions;
  plan: DecoderPlan;
  /** How the settings and the frozen-set file were understood. */
  notes: string[];
  /** That the frozen set is a poor one. */
  setWarnings: string[];
  /** Those, and that the decoder loses more than it need or than was asked. */
  warnings(): string[];
}

/** A gain worth a change of encoder and front end. */
const WORTHWHILE_GAIN_DB = 0.3;
/** Sets made for list decoding, or for another noise, stay within this of a constructed one. */
const POOR_SET_DB = 1;
/** The bounds are solved to about this. */
const TOLERANCE_DB = 0.005;

/** A search for the clock, or a sweep, asks for one plan many times. */
let latest: { key: string; plan: DecoderPlan; warnings?: string[] } | undefined;

function frozenSetOf(design: Config['design']): Partial<FrozenSet> {
  if (design.frozen === undefined) return {};
  if (design.frozen === NR_FROZEN) return { frozen: nrFrozen(design.n, design.k) };
  return parseFrozenSet(readNumbers(design.frozen), design, design.frozen);
}

function setWarningsOf(options: CodeOptions, file: string, doubt: string | undefined): string[] {
  const lossDb = frozenSetLossDb(options, POOR_SET_DB);
  if (lossDb === undefined) return doubt ? [`${file} was read as a reliability order. ${doubt}`] : [];
  const causes =
    'Check how the file was read, and design.k. A set for a shortened or punctured code may rightly be like this.';
  return [
    `The frozen set in ${file} is a poor one: for a frame error rate of 1e-3 it needs ${lossDb.toFixed(1)} dB more ` +
      `than a constructed (${options.n},${options.k}) code. ${doubt ?? causes}`,
  ];
}

function gainWarnings(plan: DecoderPlan, options: CodeOptions): string[] {
  const gainDb = adaptGainDb(plan, options, WORTHWHILE_GAIN_DB);
  if (gainDb === undefined) return [];
  const changes = options.frozen
    ? 'the input scale, so the front end'
    : 'the frozen set and the input scale, so the encoder and the front end';
  return [
    `design.adapt would gain about ${gainDb.toFixed(1)} dB on this (${options.n},${options.k}) decoder, at a frame ` +
      `error rate of 1e-3. It changes ${changes} must follow.`,
  ];
}

function budgetWarnings(plan: DecoderPlan, options: CodeOptions): string[] {
  const { quantisation, llrBits, llrScale, lossBudgetDb = ADAPTED_BUDGET_DB } = options;
  const { lossDb } = summariseCode(plan);
  if (lossDb !== null && lossDb <= lossBudgetDb + TOLERANCE_DB) return [];
  const loss =
    lossDb === null ? 'has an error floor above 1e-3' : `loses ${lossDb.toFixed(2)} dB against floating point`;
  const inputDb = inputLossDb(plan).toFixed(2);
  const cause =
    quantisation !== 'search'
      ? `design.quantisation is ${quantisation}; only search chooses the widths for a budget.`
      : llrScale === undefined
        ? `The input width is the limit: ${llrBits} bits alone lose ${inputDb} dB. Raise design.llrBits.`
        : `The input is the limit: ${llrBits} bits at a scale of ${llrScale} alone lose ${inputDb} dB. ` +
          'Raise design.llrBits, or leave design.llrScale to design.adapt.';
  return [`The decoder ${loss}, which is over the budget of ${lossBudgetDb} dB. ${cause}`];
}

export function configuredCode({ design }: Pick<Config, 'design'>): ConfiguredCode {
  const { frozen, reading, doubt } = frozenSetOf(design);
  const { n, k, designSigma, llrBits, llrScale, quantisation, lossBudgetDb, shortcuts, shortcutLimit } = design;
  const options: CodeOptions = {
    ...{ n, k, frozen, designSigma, llrBits, llrScale, quantisation, lossBudgetDb, shortcuts, shortcutLimit },
    ...{ adapt: isAdapted(design), systematic: design.systematic, inputOrder: design.inputOrder },
  };
  const key = JSON.stringify(options);
  const known = latest?.key === key ? latest : { key, plan: planDecoder(options) };
  latest = known;
  const { plan } = known;
  const file = path.basename(design.frozen ?? '');
  const notes = reading ? [`${file} is read as ${reading}.`] : [];
  if (design.frozen === NR_FROZEN && design.systematic === undefined) {
    notes.push('This decoder is systematic. To decode what a 5G encoder sends, set design.systematic to false.');
  }
  const setWarnings = reading ? setWarningsOf(options, file, doubt) : [];
  function warnings(): string[] {
    known.warnings ??= plan.adapted ? budgetWarnings(plan, options) : gainWarnings(plan, options);
    return [...setWarnings, ...known.warnings];
  }
  return { options, plan, notes, setWarnings, warnings };
}
