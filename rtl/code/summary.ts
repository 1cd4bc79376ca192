/** What a user must know of a plan: how to feed it, and how well it decodes. */
import { ferBound, floatTreeBound, requiredEbn0Db } from '../model/bound.js';
import type { DecoderPlan } from './types.js';

/** The frame error rate at which decoders are compared. */
export const QUOTED_FER = 1e-3;

export interface CodeSummary extends Omit<DecoderPlan, 'code' | 'root'> {
  llrBits: number;
  /** The Eb/N0 at which the bound on the frame error rate is 1e-3; null if it never is. */
  ebn0Db: number | null;
  /** How much less floating point needs for that, on the same code. */
  lossDb: number | null;
}

const summaries = new WeakMap<DecoderPlan, CodeSummary>();

function rounded(db: number | null): number | null {
  // Adding zero turns -0, which JSON cannot hold, into 0.
  return db === null ? null : Number(db.toFixed(3)) + 0;
}

function measure(plan: DecoderPlan): CodeSummary {
  const { code, root, ...choices } = plan;
  const ownDb = requiredEbn0Db((db) => ferBound(plan, db), QUOTED_FER);
  const floatDb =
    ownDb === null ? null : requiredEbn0Db((db) => floatTreeBound(plan, db, QUOTED_FER), QUOTED_FER, ownDb - 0.1);
  const lossDb = ownDb === null || floatDb === null ? null : ownDb - floatDb;
  return { ...choices, llrBits: root.bits, ebn0Db: rounded(ownDb), lossDb: rounded(lossDb) };
}

export function summariseCode(plan: DecoderPlan): CodeSummary {
  const summary = summaries.get(plan) ?? measure(plan);
  summaries.set(plan, summary);
  return summary;
}
