import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { constructFrozen, logMeanLlrs } from '../../rtl/code/construct.js';
import { treeNodes } from '../../rtl/code/tree.js';
import { treeCost } from '../../rtl/code/tree-cost.js';
import { DesignError } from '../../rtl/errors.js';
import { ebn0DbAt, ferBound } from '../../rtl/model/bound.js';
import { plan, range } from './support.js';

const shared = process.env.OPSC_SHARED;
const ofLength = (root, length) => treeNodes(root).filter((node) => node.length === length);

describe("the paper's code", () => {
  const { code, root } = plan();

  test('has the sub-codes and widths of its quantisation figure', () => {
    expect(ofLength(root, 128).map((node) => node.infoBits)).toEqual([36, 95, 103, 127, 111, 127, 127, 128]);
    expect([512, 256, 128].map((length) => ofLength(root, length).map((node) => node.bits))).toEqual([
      [5, 4],
      [5, 4, 4, 3],
      [5, 4, 4, 3, 4, 3, 3, 1],
    ]);
  });

  test('has the R0, R1, SPC and REP counts of its shortcut table', () => {
    const counts = (length) =>
      ['r0', 'r1', 'spc', 'rep'].map((kind) => ofLength(root, length).filter((node) => node.kind === kind).length);
    expect([2, 4, 8, 16, 32, 64, 128].map(counts)).toEqual([
      [2, 2, 0, 0],
      [2, 4, 8, 10],
      [1, 3, 6, 3],
      [1, 3, 3, 2],
      [1, 6, 4, 0],
      [0, 3, 0, 0],
      [0, 1, 0, 0],
    ]);
  });

  test.skipIf(!shared)('has the frozen set of a separate NumPy construction', () => {
    const text = fs.readFileSync(path.join(shared, 'paper/frozen-1024-854.txt'), 'utf8');
    expect(code.frozen).toEqual(text.trim().split(/\s+/).map(Number));
  });
});

describe('construction', () => {
  test.each([-10, 0, 10, 20])('at %d dB and N = 32768 is finite, and respects the order of bit channels', (snrDb) => {
    const logMeans = logMeanLlrs(32768, Math.sqrt(0.5 / 10 ** (snrDb / 10)));
    expect(logMeans.every(Number.isFinite)).toBe(true);
    // An index is more reliable than the same index with a bit cleared. Underflow would make them equal.
    const disordered = logMeans.filter((value, i) =>
      range(15).some((b) => (i >> b) & 1 && logMeans[i - 2 ** b] >= value),
    );
    expect(disordered).toEqual([]);
  });

  test.each([0.01, 0.5, 100])('at σ = %d gives the (8,4) Reed-Muller code', (sigma) => {
    expect(constructFrozen(8, 4, sigma)).toEqual([0, 1, 2, 4]);
  });
});

describe('plans', () => {
  test('without shortcuts have only single bits as leaves', () => {
    const leaves = treeNodes(plan({ n: 64, k: 40, shortcuts: false }).root).filter((node) => node.kind !== 'branch');
    expect(leaves.map((leaf) => leaf.offset)).toEqual(range(64));
  });

  test('keep SPC and REP within their limit', () => {
    const limited = treeNodes(plan({ shortcutLimit: 4 }).root).filter(({ kind }) => kind === 'spc' || kind === 'rep');
    expect(Math.max(...limited.map((node) => node.length))).toBe(4);
  });

  test.each([
    [6, [6, 5, 5, 4]],
    [4, [4, 3, 3, 3]],
    [2, [2, 2, 2, 2]],
  ])("carry the paper's widths over to %d input bits", (llrBits, widths) => {
    expect(ofLength(plan({ llrBits }).root, 256).map((node) => node.bits)).toEqual(widths);
  });

  test.each([
    [{ n: 48 }, /power of two/],
    [{ n: 1, k: 1 }, /power of two/],
    [{ n: 65536 }, /to 32768/],
    [{ n: 8, k: 0 }, /K must be .* from 1/],
    [{ n: 8, k: 9 }, /K must be/],
    [{ llrBits: 1 }, /from 2 to 8 bits/],
    [{ designSigma: Number.NaN }, /design σ/],
    [{ n: 4, k: 2, frozen: [0, 0] }, /listed twice/],
    [{ n: 4, k: 2, frozen: [0, 4] }, /outside 0…3/],
    [{ n: 4, k: 2, frozen: [0] }, /has 2 frozen indices/],
    [{ quantisation: 'search', lossBudgetDb: 9 }, /loss budget/],
  ])('refuse %j', (options, message) => {
    expect(() => plan(options)).toThrow(DesignError);
    expect(() => plan(options)).toThrow(message);
  });
});

describe('the search for widths', () => {
  const ebn0DbFor = (decoder, fer) => ebn0DbAt((ebn0Db) => ferBound(decoder, ebn0Db), fer);

  test.each([
    [32, 26, 0.04],
    [256, 64, 0],
    [256, 213, 0.3],
    [1024, 854, 0.04],
  ])('for (%d,%d) costs less than the paper, within %d dB from 1e-3 to 1e-11', (n, k, lossBudgetDb) => {
    const paper = plan({ n, k });
    const searched = plan({ n, k, quantisation: 'search', lossBudgetDb });
    expect(treeCost(searched.root)).toBeLessThan(0.95 * treeCost(paper.root));
    for (const fer of [1e-3, 1e-4, 1e-6, 1e-8, 1e-10, 1e-11]) {
      expect(ebn0DbFor(searched, fer) - ebn0DbFor(paper, fer)).toBeLessThan(lossBudgetDb + 0.003);
    }
  });

  test("holds the full-size root's line at three bits, and has no floor", () => {
    const searched = plan({ quantisation: 'search' });
    expect(searched.root.right.bits).toBe(3);
    const decades = [4, 5, 6, 7, 8, 9].map((db) => Math.log10(ferBound(searched, db) / ferBound(searched, db + 1)));
    expect(decades).toEqual(decades.toSorted((a, b) => a - b));
  });

  test('is repeatable, and spends a larger budget', () => {
    const search = (lossBudgetDb) => plan({ n: 128, k: 107, quantisation: 'search', lossBudgetDb }).root;
    expect(search(0.04)).toEqual(search(0.04));
    expect(treeCost(search(0.5))).toBeLessThan(treeCost(search(0.04)));
  });
});
