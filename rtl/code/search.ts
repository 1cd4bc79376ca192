/**
 * Chooses every node's width and cut for the least storage within a loss budget.
 *
 * Given a node's densities its two subtrees are independent, and their costs and errors add. In the top levels, which
 * hold most of the bits, every width is tried and the subtrees' trade-offs are combined exactly. Each subtree below
 * starts wide and is narrowed step by step as the price of errors falls, which traces its own trade-off.
 */
import { ebn0DbAt, ferBound, inputDensity } from '../model/bound.js';
import { type Density, densityAfterCut, errorSum } from '../model/density.js';
import { EXACT_DENSITY, hasMagnitudes, MAX_DROP, MIN_BITS, narrow, type Side } from './narrow.js';
import { heldBitSteps, logicCost, treeCost } from './tree-cost.js';
import type { BranchNode, Cut, DecodingNode, Quantised } from './types.js';

/** The budget holds where the reference's bound has these values. */
const CHECKED_FER = [1e-3, 1e-5, 1e-7, 1e-9, 1e-10, 1e-11];
/** The places in that list at which subtrees are narrowed. */
const STEERING = [0, 3];
const EXHAUSTIVE_LEVELS = 2;
/** The price of the whole error budget, as a multiple of the reference's cost. */
const PRICES = [3, 0.8, 0.3, 0.1, 0.02];
/** Three-bit cuts with steps of 1.5, 2.5 and 3, which lie between those that a shift gives. */
const THRESHOLDS = [
  [1, 3, 4],
  [2, 4, 7],
  [2, 5, 8],
];

export interface Search {
  /** The error rate allowed at each checked point. */
  limits: number[];
  referenceCost: number;
  maxBits: number;
  /** A dearer candidate is kept only if it saves more than this share of an allowed error rate. */
  resolution: number;
  /** The node with this cut, under which it has these densities, above descendants that lose next to nothing. */
  widen(node: DecodingNode, cut: Cut, densities: Density[]): DecodingNode;
}

interface Candidate {
  node: DecodingNode;
  cost: number;
  /** The share of the allowed error rate that it uses at each checked point. */
  shares: number[];
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function assess(node: DecodingNode, densities: Density[], search: Search): Candidate {
  return { node, cost: treeCost(node), shares: densities.map((d, i) => errorSum(node, d) / search.limits[i]) };
}

function keepsBudget({ shares }: Candidate): boolean {
  return shares.every((share) => share <= 1);
}

/** Those within the budget that no cheaper one beats, cheapest first. */
function tradeOff(candidates: Candidate[], { resolution }: Search): Candidate[] {
  const kept: Candidate[] = [];
  const allowed = candidates.filter(keepsBudget);
  for (const candidate of allowed.sort((a, b) => a.cost - b.cost)) {
    const beaten = kept.some(({ shares }) => shares.every((share, i) => share <= candidate.shares[i] + resolution));
    if (!beaten) kept.push(candidate);
  }
  return kept;
}

/** The node with this cut, above descendants that lose nothing but what exceeds `maxBits`. */
function widened(node: DecodingNode, cut: Cut, maxBits: number): DecodingNode {
  if (!hasMagnitudes(node)) return node;
  if (node.kind !== 'branch') return { ...node, ...cut };
  const left = widened(node.left, { bits: cut.bits, drop: 0 }, maxBits);
  const right = widened(node.right, { bits: Math.min(cut.bits + 1, maxBits), drop: 0 }, maxBits);
  return { ...node, ...cut, left, right };
}

function cutsTo(bits: number, exactBits: number): Cut[] {
  const shifts = Array.from({ length: Math.min(exactBits - bits, MAX_DROP) + 1 }, (_, drop) => ({ bits, drop }));
  if (bits !== 3 || exactBits === 3) return shifts;
  const reachable = THRESHOLDS.filter((thresholds) => thresholds[2] < 1 << (exactBits - 1));
  return [...shifts, ...reachable.map((thresholds) => ({ bits, drop: 0, thresholds }))];
}

function childTradeOff(
  parent: BranchNode,
  side: Side,
  densities: Density[],
  level: number,
  search: Search,
): Candidate[] {
  const child = parent[side];
  const exact = densities.map(EXACT_DENSITY[side]);
  const exactBits = parent.bits + Number(side === 'right');
  function received(cut: Cut): Density[] {
    return exact.map((density) => densityAfterCut(density, cut));
  }
  const candidates = hasMagnitudes(child) ? [] : [assess(child, exact, search)];
  for (let bits = MIN_BITS; hasMagnitudes(child) && bits <= Math.min(exactBits, search.maxBits); bits++) {
    const starts = cutsTo(bits, exactBits).map((cut) => {
      const input = received(cut);
      return assess(search.widen(child, cut, input), input, search);
    });
    const best = starts.reduce((a, b) => (sum(b.shares) < sum(a.shares) ? b : a));
    if (keepsBudget(best)) candidates.push(...nodeTradeOff(best.node, received(best.node), level, search));
  }
  if (side === 'left') return tradeOff(candidates, search);
  return tradeOff(
    candidates.map((c) => ({ ...c, cost: c.cost + heldBitSteps(parent, c.node) })),
    search,
  );
}

/** The subtree at each price in turn, until it breaks the budget on its own. */
function narrowingSteps(start: DecodingNode, densities: Density[], search: Search): Candidate[] {
  const steering = STEERING.map((i) => densities[i]);
  const candidates: Candidate[] = [];
  let node = start;
  for (const price of PRICES) {
    const prices = STEERING.map((i) => (price * search.referenceCost) / STEERING.length / search.limits[i]);
    node = narrow(node, steering, { prices, maxBits: search.maxBits });
    const candidate = assess(node, densities, search);
    if (!keepsBudget(candidate)) break;
    candidates.push(candidate);
  }
  return candidates;
}

function nodeTradeOff(node: DecodingNode, densities: Density[], level: number, search: Search): Candidate[] {
  if (node.kind !== 'branch') return [assess(node, densities, search)];
  if (level === EXHAUSTIVE_LEVELS) return narrowingSteps(node, densities, search);
  const lefts = childTradeOff(node, 'left', densities, level + 1, search);
  const rights = childTradeOff(node, 'right', densities, level + 1, search);
  return tradeOff(
    lefts.flatMap((left) =>
      rights.map((right) => ({
        node: { ...node, left: left.node, right: right.node },
        cost: logicCost(node) + left.cost + right.cost,
        shares: left.shares.map((share, i) => share + right.shares[i]),
      })),
    ),
    search,
  );
}

/** The cheapest tree found that keeps every limit, given the input's density at each checked point. */
export function cheapestTree(root: DecodingNode, densities: Density[], search: Search): DecodingNode | undefined {
  return nodeTradeOff(root, densities, 0, search)[0]?.node;
}

/** A tree that costs no more than the reference's, and whose bound is within `lossBudgetDb` of the reference's. */
export function searchWidths(reference: Quantised, lossBudgetDb: number): DecodingNode {
  const points = CHECKED_FER.map((fer) => ebn0DbAt((ebn0Db) => ferBound(reference, ebn0Db), fer));
  const maxBits = reference.root.bits;
  const search: Search = {
    limits: points.map((ebn0Db) => ferBound(reference, ebn0Db)),
    referenceCost: treeCost(reference.root),
    maxBits,
    resolution: 0,
    widen: (node, cut) => widened(node, cut, maxBits),
  };
  const densities = points.map((ebn0Db) => inputDensity(reference, ebn0Db + lossBudgetDb));
  const cheapest = cheapestTree(reference.root, densities, search);
  return cheapest && treeCost(cheapest) < search.referenceCost ? cheapest : reference.root;
}
