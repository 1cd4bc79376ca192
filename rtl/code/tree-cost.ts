/** What a tree of widths costs in hardware, in bit-steps: one LLR bit held for one decoding step. */
import type { BranchNode, DecodingNode } from './types.js';

/** A node's own logic and registers, for each bit of its LLRs, are counted as this many steps of storage. */
const LOGIC_STEPS = 8;

/** One step for each F, G, SPC and REP. Pipeline stages are about proportional to them at any clock. */
function steps(node: DecodingNode): number {
  if (node.kind !== 'branch') return node.kind === 'spc' || node.kind === 'rep' ? 1 : 0;
  return (node.left.kind === 'r0' ? 1 : 2) + steps(node.left) + steps(node.right);
}

/** While the left child decodes, a node holds its own LLRs or, if those are narrower, G's two possible results. */
export function heldBitSteps(node: BranchNode, right: DecodingNode): number {
  return node.length * Math.min(node.bits, right.bits) * steps(node.left);
}

export function logicCost(node: DecodingNode): number {
  return node.length * node.bits * LOGIC_STEPS;
}

export function treeCost(node: DecodingNode): number {
  if (node.kind !== 'branch') return logicCost(node);
  return logicCost(node) + heldBitSteps(node, node.right) + treeCost(node.left) + treeCost(node.right);
}
