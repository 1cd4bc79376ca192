/**
 * The decoder as one dataflow graph. Every vector is in bit-reversed order, so a node's lanes 2j and 2j + 1 make its
 * children's lane j, and neighbours in the tree are neighbours on the wire.
 */
import type { BranchNode, DecoderPlan, DecodingNode } from '../code/types.js';
import type { Techniques } from './options.js';

/**
 * `candidates` is G for both values of the partial sum, and `pick` takes one of them. `choose` takes one of a merged
 * node's two answers. `combine` is the partial-sum logic, and `output` stands for the output port. Where the payload
 * is u, a `butterfly` is one level of the polar transform, and `join` puts two children's u side by side.
 */
export type OperationKind =
  'f' | 'g' | 'candidates' | 'pick' | 'r1' | 'spc' | 'rep' | 'choose' | 'combine' | 'butterfly' | 'join' | 'output';

export interface Signal {
  name: string;
  carries: 'llr' | 'candidates' | 'bits';
  lanes: number;
  laneBits: number;
  /** The decoder's input has none. */
  source?: Operation;
  /** In order of time: no read may have an earlier stage than the one before it. */
  reads: Read[];
}

export interface Read {
  signal: Signal;
  operation: Operation;
  port: string;
}

export interface Operation {
  /** Its index in `Graph.operations`. */
  id: number;
  kind: OperationKind;
  node: DecodingNode;
  reads: Read[];
  result: Signal;
  /** For F and G: the node that takes the result, and so sets its width. */
  child?: DecodingNode;
  /** For a G that reads no partial sum: the value it takes for it. */
  assumed?: 0 | 1;
  /** For a butterfly: a lane whose number lacks this bit is added to the lane that has it, and takes the sum. */
  span?: number;
  /** Its cells are built for speed, at about twice the area. */
  fast: boolean;
}

/** A branch of the tree with its leaves, which becomes one module. The top block holds only the root. */
export interface Block {
  node: DecodingNode;
  /** The answers of earlier repetition nodes that this copy takes for granted, such as `01`. */
  guesses: string;
  input: Signal;
  output?: Signal;
  /** Operations and child blocks, in decoding order. */
  steps: (Operation | Block)[];
}

export interface Graph {
  plan: DecoderPlan;
  top: Block;
  /** Each after those it reads. The last is the output. */
  operations: Operation[];
  signals: Signal[];
}

type Shape = Omit<Signal, 'source' | 'reads'>;
type Inputs = Record<string, Signal | undefined>;

function llrShape(name: string, node: DecodingNode): Shape {
  return { name, carries: 'llr', lanes: node.length, laneBits: node.bits };
}

function bitsShape(name: string, node: DecodingNode): Shape {
  return { name, carries: 'bits', lanes: node.length, laneBits: 1 };
}

/** G's candidates have the left child's time to settle, which is enough unless that is a leaf. */
function onLongestPath({ kind, node }: Pick<Operation, 'kind' | 'node'>): boolean {
  if (kind === 'candidates') return (node as BranchNode).left.kind !== 'branch';
  return kind === 'f' || kind === 'g' || kind === 'spc' || kind === 'rep';
}

export function buildGraph(plan: DecoderPlan, { storeCandidates, mergeLimit, fastLimit }: Techniques): Graph {
  const operations: Operation[] = [];
  const input: Signal = { ...llrShape('llr', plan.root), reads: [] };
  const signals = [input];

  function add(
    block: Block,
    what: Pick<Operation, 'kind' | 'node' | 'child' | 'assumed' | 'span'>,
    inputs: Inputs,
    shape: Shape,
  ): Signal {
    const result: Signal = { ...shape, reads: [] };
    const fast = what.node.length <= fastLimit && onLongestPath(what);
    const operation: Operation = { ...what, id: operations.length, reads: [], result, fast };
    result.source = operation;
    for (const [port, signal] of Object.entries(inputs)) {
      if (!signal) continue;
      const read = { signal, operation, port };
      operation.reads.push(read);
      signal.reads.push(read);
    }
    operations.push(operation);
    block.steps.push(operation);
    signals.push(result);
    return result;
  }

  /** Nothing needs the partial sums of the nodes that end the frame, so where the payload is u they answer with that. */
  function givesU({ offset, length }: DecodingNode): boolean {
    return !plan.systematic && offset + length === plan.code.n;
  }

  /** A node's u from its codeword, right at the information positions. A repetition's last bit is that already. */
  function toU(block: Block, node: DecodingNode, codeword: Signal): Signal {
    let bits = codeword;
    for (let span = 1; span < node.length && node.kind !== 'rep'; span *= 2) {
      bits = add(block, { kind: 'butterfly', node, span }, { bits }, bitsShape(`${codeword.name}_u${span}`, node));
    }
    return bits;
  }

  /** Decodes a node that has information bits, from `llr` to a signal called `name`. */
  function decode(parent: Block, node: DecodingNode, llr: Signal, name: string, guess = ''): Signal {
    if (node.kind !== 'branch') {
      const bits = add(parent, { kind: node.kind as OperationKind, node }, { llr }, bitsShape(name, node));
      return givesU(node) ? toU(parent, node, bits) : bits;
    }
    const block: Block = { node, guesses: parent.guesses + guess, input: llr, steps: [] };
    parent.steps.push(block);
    const z = node.left.infoBits > 0 ? decodeLeft(block, node) : undefined;
    const x = node.right.infoBits > 0 ? decodeRight(block, node, z) : undefined;
    block.output = givesU(node)
      ? add(block, { kind: 'join', node }, { z: z && toU(block, node.left, z), x }, bitsShape(name, node))
      : add(block, { kind: 'combine', node }, { z, x }, bitsShape(name, node));
    return block.output;
  }

  function decodeLeft(block: Block, node: BranchNode): Signal {
    const child = node.left;
    const llr = add(block, { kind: 'f', node, child }, { llr: block.input }, llrShape('left_llr', child));
    return decode(block, child, llr, 'left_bits');
  }

  function decodeRight(block: Block, node: BranchNode, z: Signal | undefined): Signal {
    const child = node.right;
    const llr = block.input;
    if (node.left.kind === 'rep' && child.kind !== 'r1' && node.length <= mergeLimit) {
      const [if0, if1] = ([0, 1] as const).map((assumed) => {
        const guess = add(block, { kind: 'g', node, child, assumed }, { llr }, llrShape(`if${assumed}_llr`, child));
        return decode(block, child, guess, `if${assumed}_bits`, String(assumed));
      });
      return add(block, { kind: 'choose', node }, { z, if0, if1 }, bitsShape('right_bits', child));
    }
    const shape = llrShape('right_llr', child);
    if (z && ((storeCandidates && child.bits < node.bits) || node.length <= fastLimit)) {
      const both: Shape = { name: 'candidates', carries: 'candidates', lanes: child.length, laneBits: 2 * child.bits };
      const candidates = add(block, { kind: 'candidates', node, child }, { llr }, both);
      return decode(block, child, add(block, { kind: 'pick', node, child }, { candidates, z }, shape), 'right_bits');
    }
    const g = add(block, { kind: 'g', node, child, assumed: z ? undefined : 0 }, { llr, z }, shape);
    return decode(block, child, g, 'right_bits');
  }

  const top: Block = { node: plan.root, guesses: '', input, steps: [] };
  const bits = decode(top, plan.root, input, 'codeword');
  add(top, { kind: 'output', node: plan.root }, { bits }, { ...bitsShape('out_data', plan.root), lanes: plan.code.k });
  return { plan, top, operations, signals };
}
