/**
 * Density evolution for floating point, which has no finite alphabet. Eight bits stand in for it, with an exponent for
 * each node: a sum drops its low bit only when it would otherwise saturate to any effect.
 */
import type { DecodingNode } from '../code/types.js';
import {
  channelDensity,
  type Density,
  densityAfterCut,
  densityAfterF,
  densityAfterG,
  errorSum,
  total,
} from './density.js';
import { maxMagnitude } from './llr.js';

export const FINE_BITS = 8;
const FINEST_SCALE = 48;
/** The input's range, in deviations of the noise from the opposite symbol. */
const INPUT_DEVIATIONS = 6;
/** Saturation is taken to be harmless while what is both wrong and saturated is below this share of the error rate. */
const HARMLESS = 1e-5;

export function fineDensity(sigma: number): Density {
  const range = Math.max(INPUT_DEVIATIONS * sigma - 1, 0);
  return channelDensity(sigma, FINE_BITS, Math.min(FINEST_SCALE, maxMagnitude(FINE_BITS) / range));
}

/** The bits that an exact sum must drop to fit `bits` bits, with at most `harmless` both wrong and saturated. */
export function dropToFit({ wrong }: Density, bits: number, harmless: number): number {
  return Number(total(wrong.slice(maxMagnitude(bits) + 1)) > harmless);
}

function fineSum(density: Density, nearFer: number): Density {
  const exact = densityAfterG(density);
  return densityAfterCut(exact, { bits: FINE_BITS, drop: dropToFit(exact, FINE_BITS, HARMLESS * nearFer) });
}

/** As `errorSum`, but nothing is lost after the input, whatever the tree's widths. It is precise down to `nearFer`. */
export function floatErrorSum(node: DecodingNode, density: Density, nearFer = 1e-9): number {
  if (node.kind === 'rep' && node.length > 2)
    return floatErrorSum({ ...node, length: node.length / 2 }, fineSum(density, nearFer), nearFer);
  if (node.kind !== 'branch') return errorSum(node, density);
  const { left, right } = node;
  return (
    (left.infoBits === 0 ? 0 : floatErrorSum(left, densityAfterF(density), nearFer)) +
    (right.infoBits === 0 ? 0 : floatErrorSum(right, fineSum(density, nearFer), nearFer))
  );
}
