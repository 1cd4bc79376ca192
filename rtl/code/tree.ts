import { informationMask } from './code.js';
import type { CodeOptions, DecodingNode, LeafNode, PolarCode } from './types.js';

type TreeOptions = Pick<CodeOptions, 'llrBits' | 'shortcuts' | 'shortcutLimit'>;

/** The paper narrows LLRs in the top three levels of its tree, and never below three bits. */
const ADAPTIVE_LEVELS = 3;
const NARROWEST_ADAPTIVE_BITS = 3;

function leafKind(mask: Uint8Array, infoBits: number, options: TreeOptions): LeafNode['kind'] | undefined {
  const { length } = mask;
  if (length > 1 && !options.shortcuts) return undefined;
  if (infoBits === 0) return 'r0';
  if (infoBits === length) return 'r1';
  if (length > options.shortcutLimit) return undefined;
  if (infoBits === 1 && mask[length - 1]) return 'rep';
  if (infoBits === length - 1 && !mask[0]) return 'spc';
  return undefined;
}

/**
 * The decoding tree and its widths. `uniform` keeps the input width and saturates. In `paper`, each G in the top three
 * levels drops one low bit, as G doubles the mean LLR: for (1024,854) at five bits that is the paper's tree of widths.
 */
export function decodingTree(code: PolarCode, widths: 'uniform' | 'paper', options: TreeOptions): DecodingNode {
  const mask = informationMask(code);

  function build(offset: number, length: number, bits: number, drop: number): DecodingNode {
    const part = mask.subarray(offset, offset + length);
    const infoBits = part.reduce((sum, bit) => sum + bit, 0);
    const node = { offset, length, infoBits, bits, drop };
    const kind = leafKind(part, infoBits, options);
    if (length < code.n && (kind === 'r0' || kind === 'r1')) {
      return { kind, ...node, bits: kind === 'r0' ? 0 : 1, drop: 0 };
    }
    if (kind) return { kind, ...node };
    const narrows = widths === 'paper' && length > code.n >> ADAPTIVE_LEVELS && bits > NARROWEST_ADAPTIVE_BITS;
    const rightDrop = narrows ? 1 : 0;
    const half = length / 2;
    const left = build(offset, half, bits, 0);
    return { kind: 'branch', ...node, left, right: build(offset + half, half, bits - rightDrop, rightDrop) };
  }

  return build(0, code.n, options.llrBits, 0);
}

/** Every node under and including `root`, parents first and leaves in decoding order. */
export function treeNodes(root: DecodingNode): DecodingNode[] {
  return root.kind === 'branch' ? [root, ...treeNodes(root.left), ...treeNodes(root.right)] : [root];
}
