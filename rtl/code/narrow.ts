/** One sweep down a subtree, moving each node to the neighbouring width and cut with the least cost plus priced errors. */
import { type Density, densityAfterCut, densityAfterF, densityAfterG, errorSum } from '../model/density.js';
import { heldBitSteps, treeCost } from './tree-cost.js';
import type { BranchNode, DecodingNode } from './types.js';

export const MAX_DROP = 3;
export const MIN_BITS = 2;

export type Side = 'left' | 'right';
export const EXACT_DENSITY: Record<Side, (density: Density) => Density> = { left: densityAfterF, right: densityAfterG };

interface Sweep {
  maxBits: number;
  /** For each density, the price of a unit of error probability, in the units of `treeCost`. */
  prices: number[];
}

export function hasMagnitudes(node: DecodingNode): boolean {
  return node.kind !== 'r0' && node.kind !== 'r1';
}

/**
 * The node with another cut, whose bottom bit is `coarser` places heavier. Its descendants keep the weights of their
 * top and bottom bits as far as they can.
 */
function recut(node: DecodingNode, bits: number, drop: number, coarser: number): DecodingNode {
  if (node.kind !== 'branch' || (bits === node.bits && coarser === 0)) return { ...node, bits, drop };
  function follow(child: DecodingNode, exactBits: number): DecodingNode {
    if (!hasMagnitudes(child)) return child;
    const childDrop = Math.min(Math.max(child.drop - coarser, 0), MAX_DROP, exactBits - MIN_BITS);
    const childCoarser = coarser + childDrop - child.drop;
    const childBits = Math.min(child.bits - Math.max(childCoarser, 0), exactBits - childDrop);
    return recut(child, Math.max(childBits, MIN_BITS), childDrop, childCoarser);
  }
  return { ...node, bits, drop, left: follow(node.left, bits), right: follow(node.right, bits + 1) };
}

/** The node as it is, then with its top bit, its bottom bit or both moved by one place. */
function neighbours(node: DecodingNode, exactBits: number, maxBits: number): DecodingNode[] {
  return [0, 1, -1].flatMap((bottom) =>
    [0, -1, 1].flatMap((top) => {
      const drop = node.drop + bottom;
      const bits = node.bits + top - bottom;
      const fits = drop >= 0 && drop <= MAX_DROP && bits >= MIN_BITS && bits <= Math.min(exactBits - drop, maxBits);
      return fits ? [recut(node, bits, drop, bottom)] : [];
    }),
  );
}

function narrowChild(parent: BranchNode, side: Side, densities: Density[], sweep: Sweep): DecodingNode {
  const child = parent[side];
  if (!hasMagnitudes(child)) return child;
  const exact = densities.map(EXACT_DENSITY[side]);
  let best = { node: child, score: Number.POSITIVE_INFINITY };
  for (const node of neighbours(child, parent.bits + Number(side === 'right'), sweep.maxBits)) {
    let score = treeCost(node) + (side === 'right' ? heldBitSteps(parent, node) : 0);
    for (let i = 0; i < exact.length && score < best.score; i++) {
      score += sweep.prices[i] * errorSum(node, densityAfterCut(exact[i], node));
    }
    if (score < best.score) best = { node, score };
  }
  const received = exact.map((density) => densityAfterCut(density, best.node));
  return narrow(best.node, received, sweep);
}

/** The subtree after one sweep. The node's own cut, under which it has these densities, stays. */
export function narrow(node: DecodingNode, densities: Density[], sweep: Sweep): DecodingNode {
  if (node.kind !== 'branch') return node;
  const left = narrowChild(node, 'left', densities, sweep);
  return { ...node, left, right: narrowChild(node, 'right', densities, sweep) };
}
