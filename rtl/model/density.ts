/**
 * Density evolution over the decoder's own alphabet.
 *
 * A frame is wrong exactly when some leaf errs although all before it were right. Given right partial sums, a node's
 * LLRs are independent and identically distributed, and the arithmetic commutes with flipping signs (zeros carry a
 * sign), so each leaf's error probability is exact. Their sum is an upper bound on the frame error rate. Nothing here
 * subtracts nearly equal numbers, so tiny probabilities keep their precision.
 */
import type { Cut, DecodingNode, LeafNode } from '../code/types.js';
import { cutMagnitude, maxMagnitude } from './llr.js';
import { normalTail } from './normal.js';

/** A repetition's exact error takes time in the square of its largest sum. Above this one it is bounded instead. */
const LARGEST_EXACT_SUM = 8192;

/** The probability of each magnitude, with the sign of the sent bit and with the other sign. */
export interface Density {
  right: number[];
  wrong: number[];
}

function emptyDensity(magnitudes: number): Density {
  // Plain arrays: at these sizes they are allocated several times faster than typed ones.
  return { right: new Array(magnitudes).fill(0), wrong: new Array(magnitudes).fill(0) };
}

export function total(probabilities: number[]): number {
  let sum = 0;
  for (let i = 0; i < probabilities.length; i++) sum += probabilities[i];
  return sum;
}

/** The density of input words of `bits` bits, when a noiseless sample has magnitude `scale`. */
export function channelDensity(sigma: number, bits: number, scale: number): Density {
  const max = maxMagnitude(bits);
  const density = emptyDensity(max + 1);
  function between(low: number, high: number): number {
    return high < 0 ? between(-high, -low) : normalTail(low) - normalTail(high);
  }
  for (let magnitude = 0; magnitude <= max; magnitude++) {
    const low = Math.max(magnitude - 0.5, 0) / scale;
    const high = magnitude === max ? Number.POSITIVE_INFINITY : (magnitude + 0.5) / scale;
    density.right[magnitude] = between((low - 1) / sigma, (high - 1) / sigma);
    density.wrong[magnitude] = between((low + 1) / sigma, (high + 1) / sigma);
  }
  return density;
}

export function densityAfterF({ right, wrong }: Density): Density {
  const result = emptyDensity(right.length);
  let rightAbove = 0;
  let wrongAbove = 0;
  for (let m = right.length - 1; m >= 0; m--) {
    result.right[m] = right[m] * (right[m] + 2 * rightAbove) + wrong[m] * (wrong[m] + 2 * wrongAbove);
    result.wrong[m] = 2 * (right[m] * (wrong[m] + wrongAbove) + wrong[m] * rightAbove);
    rightAbove += right[m];
    wrongAbove += wrong[m];
  }
  return result;
}

/** The exact sum of two LLRs. Where they cancel, the sign is the second's, which is right half the time. */
export function densityAfterG({ right, wrong }: Density): Density {
  const result = emptyDensity(2 * right.length - 1);
  for (let a = 0; a < right.length; a++) {
    const [rightA, wrongA] = [right[a], wrong[a]];
    result.right[2 * a] += rightA * rightA;
    result.wrong[2 * a] += wrongA * wrongA;
    result.right[0] += rightA * wrongA;
    result.wrong[0] += rightA * wrongA;
    for (let b = 0; b < a; b++) {
      result.right[a + b] += 2 * rightA * right[b];
      result.wrong[a + b] += 2 * wrongA * wrong[b];
      result.right[a - b] += 2 * rightA * wrong[b];
      result.wrong[a - b] += 2 * wrongA * right[b];
    }
  }
  return result;
}

/** An exact F or G result as a node of this width receives it. */
export function densityAfterCut({ right, wrong }: Density, width: Cut): Density {
  const result = emptyDensity(cutMagnitude(right.length - 1, width) + 1);
  for (let m = 0; m < right.length; m++) {
    const cut = cutMagnitude(m, width);
    result.right[cut] += right[m];
    result.wrong[cut] += wrong[m];
  }
  return result;
}

/** The probability that at least one of `count` independent events of probability `p` happens. */
function anyOf(count: number, p: number): number {
  return count === 0 ? 0 : -Math.expm1(count * Math.log1p(-Math.min(p, 1)));
}

/**
 * SPC is right when no sign is wrong, or when the only wrong one is the one it flips. So it errs on two wrong signs,
 * or on one that is beaten by a right LLR: a smaller one, or an equal one at a lower index.
 */
function spcError({ right, wrong }: Density, length: number): number {
  const pWrong = total(wrong);
  const pRight = total(right);
  let error = 0;
  for (let first = 0; first < length - 1; first++) {
    error += pRight ** first * pWrong * anyOf(length - 1 - first, pWrong);
  }
  const oneWrong = pRight ** (length - 1);
  let smaller = 0;
  for (let m = 0; m < right.length; m++) {
    const equalOrSmaller = Math.min(smaller + right[m] / pRight, 1);
    let beatenAtEnd = 0;
    let unbeaten = 0;
    let beaten = 0;
    // Summed over the wrong sign's places, in a node that grows by one LLR at a time.
    for (let size = 1; size <= length; size++) {
      beaten += smaller * unbeaten + beatenAtEnd;
      unbeaten = unbeaten * (1 - smaller) + (1 - beatenAtEnd);
      beatenAtEnd += (1 - beatenAtEnd) * equalOrSmaller;
    }
    error += oneWrong * wrong[m] * beaten;
    smaller = equalOrSmaller;
  }
  return error;
}

/** The Chernoff bound on a sum of `length` LLRs being zero or less, minimised by ternary search. */
function repErrorBound({ right, wrong }: Density, length: number): number {
  function moment(s: number): number {
    return total(right.map((p, m) => p * Math.exp(-s * m) + wrong[m] * Math.exp(s * m)));
  }
  let [low, high] = [0, 600 / right.length];
  for (let round = 0; round < 60; round++) {
    const third = (high - low) / 3;
    if (moment(low + third) < moment(high - third)) high -= third;
    else low += third;
  }
  return Math.min(moment(low), 1) ** length;
}

/** REP answers 0 to a sum of zero, which is wrong for half of all payloads. */
function repError(density: Density, length: number): number {
  if (length * density.right.length > LARGEST_EXACT_SUM) return repErrorBound(density, length);
  let sum = density;
  for (let size = 2; size < length; size *= 2) sum = densityAfterG(sum);
  // The last addition needs only its sign: one term is wrong, and the other is wrong too or does not outweigh it.
  const pWrong = total(sum.wrong);
  let error = pWrong * pWrong;
  let rightBelow = 0;
  for (let m = 0; m < sum.right.length; m++) {
    error += sum.wrong[m] * (2 * rightBelow + sum.right[m]);
    rightBelow += sum.right[m];
  }
  const zero = sum.right[0] + sum.wrong[0];
  return error - sum.wrong[0] * zero + (zero * zero) / 2;
}

/** The probability that a leaf's answer is wrong, when its LLRs have this density. */
function leafError({ kind, length }: LeafNode, density: Density): number {
  switch (kind) {
    case 'r0':
      return 0;
    case 'r1':
      return anyOf(length, total(density.wrong));
    case 'spc':
      return spcError(density, length);
    case 'rep':
      return repError(density, length);
  }
}

/** The sum of the error probabilities of the leaves under `node`, whose own LLRs have this density. It may exceed 1. */
export function errorSum(node: DecodingNode, density: Density): number {
  if (node.kind !== 'branch') return leafError(node, density);
  const { left, right } = node;
  return (
    (left.infoBits === 0 ? 0 : errorSum(left, densityAfterCut(densityAfterF(density), left))) +
    (right.infoBits === 0 ? 0 : errorSum(right, densityAfterCut(densityAfterG(density), right)))
  );
}
