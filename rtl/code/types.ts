/** Without `adapt`: the paper's design σ, and the loss that `search` may add to the paper's widths. */
export const UNADAPTED = { designSigma: 0.4732, lossBudgetDb: 0.04 } as const;

export const MAX_LLR_SCALE = 256;

export const BIT_ORDERS = ['natural', 'bit-reversed'] as const;
export type BitOrder = (typeof BIT_ORDERS)[number];

/** What fixes a decoder's arithmetic, and so its answers. Pipelining and storage do not appear here. */
export interface CodeOptions {
  n: number;
  k: number;
  /** Frozen indices from 0, in natural order. Without them the code is constructed at `designSigma`. */
  frozen?: readonly number[];
  /** By default the paper's or, with `adapt`, the noise in which this code will work. */
  designSigma?: number;
  /** Chooses the construction, the input scale and the widths for this rate, where they are not given. */
  adapt?: boolean;
  /** The input magnitude of a noiseless sample. By default half of full scale. */
  llrScale?: number;
  /** Default true. */
  systematic?: boolean;
  /** Default natural. */
  inputOrder?: BitOrder;
  /** Width of an input LLR, sign included. */
  llrBits: number;
  quantisation: 'uniform' | 'paper' | 'search';
  /** For `search`: the loss allowed against `paper` or, with `adapt`, against floating point. */
  lossBudgetDb?: number;
  /** Off: the tree is split down to single bits. */
  shortcuts: boolean;
  /** The longest SPC or REP node. */
  shortcutLimit: number;
}

export interface PolarCode {
  n: number;
  k: number;
  frozen: readonly number[];
  /** The information positions, ascending. The payload is the codeword, or else u, at these. */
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
  /** The input magnitude of a noiseless sample. */
  llrScale: number;
  /** Whether the payload is the codeword x at the information positions. If not it is u there, where x = u G. */
  systematic: boolean;
  /** The order of the code bits at the input. Everything else is in natural order. */
  inputOrder: BitOrder;
  /** The noise that the code was constructed for; null for a frozen set that was given. */
  designSigma: number | null;
  /** Whether `adapt` made the choices. */
  adapted: boolean;
}

/** What a decoder's error rate depends on. */
export type Quantised = Pick<DecoderPlan, 'code' | 'root' | 'llrScale'>;
