/** What fixes a decoder's arithmetic, and so its answers. Pipelining and storage do not appear here. */
export interface CodeOptions {
  n: number;
  k: number;
  /** Frozen indices from 0, in natural order. Without them the code is constructed at `designSigma`. */
  frozen?: readonly number[];
  designSigma: number;
  /** Width of an input LLR, sign included. */
  llrBits: number;
  quantisation: 'uniform' | 'paper' | 'search';
  /** For `search`: the loss allowed against `paper`. */
  lossBudgetDb: number;
  /** Off: the tree is split down to single bits. */
  shortcuts: boolean;
  /** The longest SPC or REP node. */
  shortcutLimit: number;
}

export interface PolarCode {
  n: number;
  k: number;
  frozen: readonly number[];
  /** The information positions, ascending. The code is systematic: the payload is the codeword at these. */
  information: readonly number[];
}

interface NodeBase {
  /** The node covers bit indices `offset` to `offset + length - 1`. */
  offset: number;
  length: number;
  infoBits: number;
  /** Width of the node's input LLRs, sign included. 1 is the sign alone; an R0 node reads nothing and has 0. */
  bits: number;
  /**
   * The parent's exact F or G magnitude m reaches this node as min((m + half) >> drop, 2^(bits-1) - 1), where half is
   * 2^(drop-1), or 0 when nothing is dropped. The sign passes unchanged, even when the magnitude becomes zero.
   */
  drop: number;
  /**
   * A cut that no shift gives, in place of the rule above (`drop` is then 0): the magnitude is the number of these
   * 2^(bits-1) - 1 ascending values that m reaches. Only `search` makes them, for wide nodes of three bits.
   */
  thresholds?: readonly number[];
}

/** How a node receives its parent's exact F or G results. */
export type Cut = Pick<NodeBase, 'bits' | 'drop' | 'thresholds'>;

/**
 * R0 gives zeros and R1 the signs. SPC gives the signs and, if their parity is odd, flips the one with the least
 * magnitude (the lowest index among equals). REP gives every bit as 1 when the exact sum of its LLRs is below zero.
 */
export interface LeafNode extends NodeBase {
  kind: 'r0' | 'r1' | 'spc' | 'rep';
}

/**
 * With a = llr[i] and b = llr[i + length/2], the left child gets F: sign(a) xor sign(b), min(|a|, |b|). With z its
 * answer, the right child gets G = b + (z[i] ? -a : a), which has b's sign bit when it is zero. With x the right
 * child's answer, the node's is z xor x followed by x.
 */
export interface BranchNode extends NodeBase {
  kind: 'branch';
  left: DecodingNode;
  right: DecodingNode;
}

export type DecodingNode = LeafNode | BranchNode;

/** A code with its decoding tree and widths: all that the bit-true model and the hardware share. */
export interface DecoderPlan {
  code: PolarCode;
  root: DecodingNode;
}
