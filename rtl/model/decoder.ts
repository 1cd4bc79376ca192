/** The bit-true model: the plain recursion that the RTL and the fast simulation path are both held to. */
import { bitReverse } from '../code/code.js';
import type { DecoderPlan, DecodingNode } from '../code/types.js';
import { DesignError } from '../errors.js';
import { polarTransform } from './encoder.js';
import { cutMagnitude, fromWord, type Llr, llrValue, minSumF, minSumG } from './llr.js';

function decodeSpc(llrs: Llr[]): number[] {
  const bits = llrs.map((llr) => llr.sign);
  const weakest = llrs.reduce((best, llr, i) => (llr.magnitude < llrs[best].magnitude ? i : best), 0);
  bits[weakest] ^= bits.reduce((parity, bit) => parity ^ bit);
  return bits;
}

function decodeChild(child: DecodingNode, exact: Llr[]): number[] {
  if (child.kind === 'r0') return decodeNode(child, exact);
  const received = exact.map(({ sign, magnitude }) => ({ sign, magnitude: cutMagnitude(magnitude, child) }));
  return decodeNode(child, received);
}

/** The node's estimate of its own codeword. */
function decodeNode(node: DecodingNode, llrs: Llr[]): number[] {
  switch (node.kind) {
    case 'r0':
      return llrs.map(() => 0);
    case 'r1':
      return llrs.map((llr) => llr.sign);
    case 'spc':
      return decodeSpc(llrs);
    case 'rep': {
      const sum = llrs.reduce((total, llr) => total + llrValue(llr), 0);
      return llrs.map(() => Number(sum < 0));
    }
    case 'branch': {
      const a = llrs.slice(0, node.length / 2);
      const b = llrs.slice(node.length / 2);
      const f = a.map((llr, i) => minSumF(llr, b[i]));
      const z = decodeChild(node.left, f);
      const g = a.map((llr, i) => minSumG(llr, b[i], z[i]));
      const x = decodeChild(node.right, g);
      return z.map((bit, i) => bit ^ x[i]).concat(x);
    }
  }
}

/** The K payload bits for N sign-magnitude words of `plan.root.bits` bits, in the order of the input. */
export function decodeFrame(plan: DecoderPlan, words: ArrayLike<number>): Uint8Array {
  const { code, root } = plan;
  if (words.length !== code.n) throw new DesignError(`A frame has ${code.n} LLRs, not ${words.length}.`);
  const llrs = Array.from(words, (word) => {
    if (word >>> 0 !== word || word >> root.bits) throw new DesignError(`${word} is not a word of ${root.bits} bits.`);
    return fromWord(word, root.bits);
  });
  const natural = plan.inputOrder === 'natural' ? llrs : llrs.map((_, index) => llrs[bitReverse(index, code.n)]);
  const codeword = decodeNode(root, natural);
  const carrier = plan.systematic ? codeword : polarTransform(codeword);
  return Uint8Array.from(code.information, (position) => carrier[position]);
}
