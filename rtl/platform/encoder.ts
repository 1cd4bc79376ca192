/** The pipelined encoder: one pass of the polar transform or, for a systematic code, several, with the frozen bits cleared between them. */
import { bitReverse, informationMask } from '../code/code.js';
import type { BitOrder, PolarCode } from '../code/types.js';
import { packHex } from '../model/frames.js';
import { Random } from '../model/random.js';
import { instance, moduleText, range, rewire } from '../verilog/syntax.js';

/** Each trial is 32 random payloads at once, and each of those shows too few passes at least half the time. */
const TRIALS = 4;

function restoresPayloads(mask: ArrayLike<number>, passes: number, random: Random): boolean {
  const payloads = Int32Array.from(mask, (kept) => -kept & random.int32());
  const word = payloads.slice();
  for (let pass = 0; pass < passes; pass++) {
    for (let span = 1; span < word.length; span *= 2) {
      for (let i = 0; i < word.length; i++) if ((i & span) === 0) word[i] ^= word[i + span];
    }
    for (let i = 0; i < word.length; i++) word[i] &= -mask[i];
  }
  return word.every((bits, i) => bits === payloads[i]);
}

/**
 * Two passes serve every constructed code, but not every set a user may give. On the information positions a pass is
 * I + L with L nilpotent, so 2^m passes are I + L^(2^m): the identity, at the latest once 2^m exceeds log2 N.
 */
export function encoderPasses(code: PolarCode): number {
  const mask = informationMask(code);
  const random = new Random(code.n, code.k);
  let passes = 2;
  while (!Array.from({ length: TRIALS }, () => restoresPayloads(mask, passes, random)).every(Boolean)) passes *= 2;
  return passes;
}

/** It takes a cycle for each pass. */
export function encoderModule(code: PolarCode, passes: number, order: BitOrder = 'natural'): string {
  const { n, k, information } = code;
  const picks = new Array<number>(n).fill(-1);
  information.forEach((position, bit) => {
    picks[position] = bit;
  });
  // Lexers limit the length of a number.
  const digits = packHex(informationMask(code), 1).match(/.{1,64}/g) as string[];
  const mask = digits.map((part) => `${Math.min(n, 4 * part.length)}'h${part}`);
  const last = order === 'natural' ? 'codeword' : `word_${passes}`;
  const reversal = Array.from({ length: n }, (_, position) => bitReverse(position, n));
  const pass = (index: number): string[] =>
    instance({
      module: 'opsc_transform',
      name: `pass_${index + 1}`,
      parameters: { N: n, KEEP: index < passes - 1 ? 'INFORMATION' : `~${n}'d0` },
      ports: { clk: 'clk', u: `word_${index}`, x: index < passes - 1 ? `word_${index + 1}` : last },
    });
  const constant = [
    `localparam ${range(n)} INFORMATION = {`,
    ...mask.map((part, i) => `  ${part}${i < mask.length - 1 ? ',' : '};'}`),
  ];
  const indices = Array.from({ length: passes }, (_, index) => index);
  return moduleText(
    [
      passes > 1
        ? `The systematic encoder of the (${n},${k}) code: ${passes} passes of the polar transform, a cycle each.`
        : `The non-systematic encoder of the (${n},${k}) code: the polar transform, in one cycle.`,
    ],
    'opsc_encoder',
    ['input  wire clk', `input  wire ${range(k)} payload`, `output wire ${range(n)} codeword`],
    [
      ...(passes > 1 ? constant : []),
      `wire ${range(n)} ${indices.map((index) => `word_${index}`).join(', ')};`,
      ...rewire('word_0', 'payload', picks),
      ...(last === 'codeword' ? [] : [`wire ${range(n)} ${last};`, ...rewire('codeword', last, reversal)]),
      ...indices.flatMap(pass),
    ],
  );
}
