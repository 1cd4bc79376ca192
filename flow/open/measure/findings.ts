import type { Check, Measurements } from '../../../signoff/measurements.js';
import type { RunPlan } from '../../backend.js';
import type { Analysed } from '../analysis.js';

/** What the finished stages of a run left. Of a stage that did not finish there are no metrics and no files. */
export interface Finished {
  plan: RunPlan;
  on: Analysed;
  /** Why a check of a later stage did not run. */
  early: string;
  metricsOf<Metrics>(stage: string): Metrics | undefined;
  fileOf(stage: string, file: string): string | undefined;
}

/** One topic's share of the measurements. The `checks` and `files` of all topics are joined. */
export type Findings = Partial<Measurements>;

/** A check that passes with no violation. */
export function counted(name: string, violations: number | null | undefined, whyNot: string): Check {
  if (violations === null || violations === undefined) return { name, status: 'not-run', value: null, note: whyNot };
  return { name, status: violations === 0 ? 'passed' : 'failed', value: violations };
}
