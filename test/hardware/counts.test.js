import { describe, expect, test } from 'vitest';
import { treeNodes } from '../../rtl/code/tree.js';
import { generate, plan } from './support.js';

const PAPER = { n: 1024, k: 854 };
const UNIFORM = { ...PAPER, quantisation: 'uniform' };

describe("the paper's (1024,854) decoder", () => {
  test('has its information bits per 128', async () => {
    const { frozen } = (await generate(PAPER)).summary;
    const information = [0, 1, 2, 3, 4, 5, 6, 7].map((part) => 128 - frozen.filter((i) => i >> 7 === part).length);
    expect(information).toEqual([36, 95, 103, 127, 111, 127, 127, 128]);
  });

  test('has its shortcuts and its F, G and XOR units', async () => {
    const { summary } = await generate(PAPER);
    expect(summary).toMatchObject({ fUnits: 2604, gUnits: 2672, xorUnits: 2672 });
    expect(summary.shortcutBits).toEqual({ r0: 68, r1: 604, spc: 256, rep: 96 });
    const built = [...summary.schedule, ...treeNodes(plan(PAPER).root).filter(({ kind }) => kind === 'r0')];
    const count = (kind, length) => built.filter((op) => op.kind === kind && (op.nodeLength ?? op.length) === length);
    const table = [2, 4, 8, 16, 32, 64, 128].map((n) =>
      ['r0', 'r1', 'spc', 'rep'].map((kind) => count(kind, n).length),
    );
    expect(table.map((row) => row.join(' '))).toEqual([
      '2 2 0 0',
      '2 4 8 10',
      '1 3 6 3',
      '1 3 3 2',
      '1 6 4 0',
      '0 3 0 0',
      '0 1 0 0',
    ]);
  });

  test('has its stages and buffers without balancing', async () => {
    const { summary } = await generate(UNIFORM, { balancing: false });
    expect(new Set(summary.schedule.map(({ stage }) => stage)).size).toBe(157);
    expect(summary.depth).toBe(158);
    const buffers = summary.buffers.filter(({ nodeLength }) => nodeLength >= 8);
    expect(buffers.map(({ llrDepth }) => llrDepth)).toEqual([22, 44, 60, 76, 93, 103, 103, 112]);
    expect(summary.llrBufferBits).toBe(1_066_800);
    // The paper's 49 Kb keeps every partial sum. Those that are frozen, repeated or unread are not stored here.
    const everyBit = summary.buffers.reduce((sum, { nodeLength, psulDepth }) => sum + (nodeLength / 2) * psulDepth, 0);
    expect(Math.abs(everyBit / 49_000 - 1)).toBeLessThan(0.1);
    expect(summary.buffers.reduce((sum, { psulBits }) => sum + psulBits, 0)).toBeLessThan(everyBit);
  });

  test('stores within a tenth of its bits at its depth of 60', async () => {
    const [uniform, adaptive] = await Promise.all([UNIFORM, PAPER].map((code) => generate(code, { depth: 60 })));
    expect(uniform.summary.depth).toBe(60);
    expect(Math.abs(uniform.summary.llrBufferBits / 380_400 - 1)).toBeLessThan(0.1);
    expect(Math.abs(adaptive.summary.llrBufferBits / 361_000 - 1)).toBeLessThan(0.1);
    expect(adaptive.summary.llrBufferBits).toBeLessThan(uniform.summary.llrBufferBits);
  });

  test.each([{ storeCandidates: true }, { schedule: 'optimal' }, { mergeLimit: 32 }, { fastLimit: 32 }])(
    'stores fewer bits with %o alone',
    async (technique) => {
      const [plain, better] = await Promise.all([generate(PAPER), generate(PAPER, technique)]);
      expect(better.summary.storedBits).toBeLessThan(plain.summary.storedBits);
    },
  );
});

test('the longest code is generated', async () => {
  const { summary, sources } = await generate({ n: 32768, k: 27306 }, { architecture: 'tuned' });
  expect(Object.values(summary.shortcutBits).reduce((sum, bits) => sum + bits)).toBe(32768);
  expect(sources['opsc_decoder.v']).toContain('input  wire [163839:0] in_llr');
});
