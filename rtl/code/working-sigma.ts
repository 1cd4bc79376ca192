/** The noise to construct a code for, when nothing but its size is known. */
import { requiredEbn0Db } from '../model/bound.js';
import { noiseSigma } from '../model/channel.js';
import { normalTail } from '../model/normal.js';
import { logMeanLlrs } from './construct.js';

/** Codes are constructed for this frame error rate: next to the best at 1e-3, and steeper below. */
const DESIGN_FER = 1e-4;

/** The approximation's own estimate of the frame error rate of the best k indices. */
function estimatedFer(n: number, k: number, sigma: number): number {
  const best = Float64Array.from(logMeanLlrs(n, sigma))
    .sort()
    .subarray(n - k);
  return best.reduce((sum, logMean) => sum + normalTail(Math.sqrt(Math.exp(logMean) / 2)), 0);
}

/** The noise in which an (n, k) code will work, to three digits. */
export function workingSigma(n: number, k: number): number {
  const ebn0Db = requiredEbn0Db((db) => estimatedFer(n, k, noiseSigma({ n, k }, db)), DESIGN_FER) as number;
  return Number(noiseSigma({ n, k }, ebn0Db).toPrecision(3));
}
