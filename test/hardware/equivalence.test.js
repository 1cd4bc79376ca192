import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { STORAGE_FORMS } from '../../rtl/architecture/options.js';
import { treeNodes } from '../../rtl/code/tree.js';
import { cutMagnitude, fromWord, minSumF, minSumG, toWord } from '../../rtl/model/llr.js';
import { cellSources } from '../../rtl/verilog/library.js';
import { scratch } from '../support/cli.js';
import { slowTest } from '../support/slow.js';
import { generate, hasIcarus, icarus, simulate } from './support.js';

const PASS = /^PASS: [1-9]\d* answers/;
const ARCHITECTURES = ['paper', 'tuned'];

const codes = fc.constantFrom(4, 8, 16, 32, 64).chain((n) =>
  fc
    .record({
      frozen: fc.subarray([...Array(n).keys()], { maxLength: n - 1, size: 'max' }),
      constructed: fc.boolean(),
      llrBits: fc.integer({ min: 2, max: 8 }),
      quantisation: fc.constantFrom('uniform', 'paper', 'search'),
      shortcuts: fc.constantFrom(true, true, true, false),
      shortcutLimit: fc.constantFrom(2, 4, 32, 64),
    })
    .map(({ frozen, constructed, ...rest }) => ({
      ...rest,
      n,
      k: n - frozen.length,
      frozen: constructed ? undefined : frozen,
    })),
);

const hardware = fc.record({
  architecture: fc.constantFrom(...ARCHITECTURES),
  clockHz: fc.constantFrom(100e6, 500e6, 900e6, 1.5e9, 4e9),
  balancing: fc.constantFrom(true, true, true, false),
  cores: fc.constantFrom(1, 1, 1, 2, 3),
  storage: fc.constantFrom(undefined, ...STORAGE_FORMS),
  ringDepth: fc.constantFrom(undefined, 2, 3),
  storeCandidates: fc.constantFrom(undefined, true, false),
  schedule: fc.constantFrom(undefined, 'greedy', 'optimal'),
  mergeLimit: fc.constantFrom(undefined, 0, 8, 64),
  fastLimit: fc.constantFrom(undefined, 0, 8, 64),
});

describe.skipIf(!hasIcarus)('in Icarus, the RTL equals the model', () => {
  slowTest('for random codes, widths, clocks and architectures', async () => {
    const property = fc.asyncProperty(codes, hardware, async (code, options) => {
      expect(await simulate(await generate(code, options), 11)).toMatch(PASS);
    });
    await fc.assert(property, { seed: 9, numRuns: 40, endOnFailure: true });
  });

  test('for random rates and scales, adapted or not, in both conventions and both input orders', async () => {
    const conventions = fc.record({
      adapt: fc.boolean(),
      llrScale: fc.option(fc.double({ min: 0.5, max: 24, noNaN: true }), { nil: undefined, freq: 2 }),
      systematic: fc.constantFrom(false, false, true),
      inputOrder: fc.constantFrom('natural', 'bit-reversed'),
      llrBits: fc.integer({ min: 2, max: 6 }),
      lossBudgetDb: fc.constant(undefined),
    });
    const property = fc.asyncProperty(codes, conventions, hardware, async (code, convention, options) => {
      expect(await simulate(await generate({ ...code, ...convention }, options), 11)).toMatch(PASS);
    });
    await fc.assert(property, { seed: 19, numRuns: 30, endOnFailure: true });
  });

  test.each(ARCHITECTURES)('in %s with inner nodes wider than the input', async (architecture) => {
    const code = { n: 64, k: 8, llrBits: 3, adapt: true, quantisation: 'search', lossBudgetDb: 0.1, systematic: false };
    const decoder = await generate(code, { architecture });
    expect(Math.max(...treeNodes(decoder.plan.root).map(({ bits }) => bits))).toBeGreaterThan(3);
    expect(await simulate(decoder)).toMatch(PASS);
  });

  // The bench's frames hold both full scales, zeros of both signs, and magnitudes of 0 and 1 that tie.
  test.each([2, 3, 4, 5, 6, 7, 8])('at full scale and at zero, with LLRs of %i bits', async (llrBits) => {
    for (const [architecture, quantisation] of [
      ['paper', 'uniform'],
      ['tuned', 'paper'],
    ]) {
      expect(await simulate(await generate({ n: 32, k: 16, llrBits, quantisation }, { architecture }))).toMatch(PASS);
    }
  });

  test.each([2, 4, 8, 16])('at N = %i with K = 1, N - 1 and N, and K = 0 is refused', async (n) => {
    for (const k of new Set([1, n - 1, n])) {
      for (const architecture of ARCHITECTURES) {
        expect(await simulate(await generate({ n, k }, { architecture }))).toMatch(PASS);
      }
      expect(await simulate(await generate({ n, k, systematic: false }))).toMatch(PASS);
    }
    expect(() => generate({ n, k: 0 })).toThrow(/K/);
  });

  test('for the information set {0, 1, 3}, which two passes of the transform cannot encode', async () => {
    expect(await simulate(await generate({ n: 4, k: 3, frozen: [2] }), 60)).toMatch(PASS);
  });

  test.each(STORAGE_FORMS)('with lines of several banks in %s storage', async (storage) => {
    const options = { architecture: 'tuned', storage, clockHz: 3e9, mergeLimit: 0, fastLimit: 0 };
    const decoder = await generate({ n: 64, k: 32, quantisation: 'search' }, options);
    expect(decoder.summary.buffers.at(-1).llrDepth).toBeGreaterThan(11);
    expect(await simulate(decoder)).toMatch(PASS);
  });

  test.each([
    { IN: 2, OUT: 2, DROP: 0 },
    { IN: 3, OUT: 4, DROP: 0 },
    { IN: 4, OUT: 1, DROP: 0 },
    { IN: 5, OUT: 5, DROP: 0 },
    { IN: 5, OUT: 4, DROP: 1 },
    { IN: 5, OUT: 2, DROP: 3 },
    { IN: 5, OUT: 3, DROP: 0, T1: 2, T2: 4, T3: 7 },
  ])('for every input of F and G with %o', async (parameters) => {
    const { IN, OUT, DROP, T1, T2, T3 } = parameters;
    const given = Object.entries(parameters).map(([name, value]) => `.${name}(${value})`);
    const bench = `module bench;
  reg [${2 * IN}:0] i;
  wire [${OUT - 1}:0] f, g, picked;
  wire [${2 * OUT - 1}:0] both;
  opsc_f #(${given}) f_cell (i[${2 * IN}:1], f);
  opsc_g #(${given}) g_cell (i[${2 * IN}:1], i[0], g);
  opsc_candidates #(${given}) candidates (i[${2 * IN}:1], both);
  opsc_pick #(${OUT}) pick (both, i[0], picked);
  initial begin i = 0; repeat (${2 << (2 * IN)}) begin #1 $display("%0d %0d %0d", f, g, picked); i = i + 1; end end
endmodule`;
    const cut = { bits: OUT, drop: DROP, thresholds: T3 && [T1, T2, T3] };
    const word = ({ sign, magnitude }) => toWord({ sign, magnitude: cutMagnitude(magnitude, cut) }, OUT);
    const expected = Array.from({ length: 2 << (2 * IN) }, (_, i) => {
      const [a, b] = [(i >> 1) % (1 << IN), i >> (IN + 1)].map((each) => fromWord(each, IN));
      const g = word(minSumG(a, b, i & 1));
      return `${word(minSumF(a, b))} ${g} ${g}`;
    });
    expect((await icarus({ 'bench.v': bench, ...cellSources(bench) })).split('\n')).toEqual(expected);
  });
});

describe.skipIf(!hasIcarus)('the test bench fails', () => {
  test.each([
    ['a wrong tie in SPC', 'opsc_spc.v', "players[j*M +: M], 1'b0)", "players[j*M +: M], 1'b1)"],
    ['a G that wraps', 'opsc_g.v', '| {OUT{|(level >> (OUT - 1))}}', ''],
    ['a valid pipeline that ignores the reset', 'opsc_valid.v', 'rst_n ?', 'rst_n || in_valid ?'],
    ['a line that sleeps too soon', 'opsc_wake.v', '|valid', 'valid[0]'],
  ])('for %s', async (_, file, right, wrong) => {
    const decoder = await generate({ n: 32, k: 26 }, { balancing: false });
    expect(decoder.sources[file]).toContain(right);
    const broken = { ...decoder.sources, [file]: decoder.sources[file].replace(right, wrong) };
    expect(await simulate(decoder, 25, broken)).toContain('FAIL');
  });
});

test.skipIf(!hasIcarus).each(ARCHITECTURES)(
  'in %s nothing but the clock switches while no frame is in flight',
  async (architecture) => {
    const decoder = await generate({ n: 64, k: 53 }, { architecture, clockHz: 2e9 });
    const bench = `module bench;
  reg clk = 0, rst_n = 0, in_valid = 0;
  reg [319:0] in_llr = 0;
  opsc_decoder decoder (.clk(clk), .rst_n(rst_n), .in_valid(in_valid), .in_llr(in_llr));
  task cycles(input integer count); repeat (2 * count) #1 clk = !clk; endtask
  initial begin
    cycles(1);
    {rst_n, in_valid} = 2'b11;
    repeat (${decoder.summary.depth}) begin in_llr = {in_llr, $random}; cycles(1); end
    in_valid = 0;
    cycles(${decoder.summary.depth + 2});
    $dumpfile("idle.vcd");
    $dumpvars(0, decoder);
    cycles(10);
  end
endmodule`;
    const files = { ...decoder.sources, 'bench.v': bench };
    const cwd = scratch(files);
    await icarus(files, cwd);
    const dump = fs.readFileSync(path.join(cwd, 'idle.vcd'), 'utf8');
    const names = new Map(Array.from(dump.matchAll(/\$var \w+ \d+ (\S+) (\S+)/g), ([, code, name]) => [code, name]));
    const changes = dump.slice(dump.indexOf('$end', dump.indexOf('$dumpvars'))).matchAll(/^(?:[01xz]|b\S+ )(\S+)$/gm);
    expect(new Set(Array.from(changes, ([, code]) => names.get(code)))).toEqual(new Set(['clk']));
  },
);
