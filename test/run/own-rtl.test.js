import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readSources } from '../../flow/design/sources.js';
import { run } from '../../flow/index.js';
import { scratch } from '../support/cli.js';

const TOP = `module top (input clk, input [\`W-1:0] a, output [\`W-1:0] q);
  store #(
\`include "parameters.vh"
  ) held (clk, a, q);
endmodule
`;
const STORE = `module store #(parameter W = 1) (input clk, input [W-1:0] a, output reg [W-1:0] q);
  always @(posedge clk) q <= a;
endmodule
`;
const FILES = { 'widths.vh': '`define W 3', 'parameters.vh': '// A fragment.\n.W(`W)', 'store.v.gz': gzipSync(STORE) };

function synthesise(files) {
  const dir = scratch(files);
  const rtl = { files: Object.keys(files).map((name) => path.join(dir, name)), top: 'top', bitsPerCycle: 3 };
  return run({ rtl, to: 'synth', backend: 'open', clock: '100MHz' }, { runsDir: path.join(dir, 'runs') });
}

test('a listed file is read whatever its name ends in, and a fragment only where it is included', async () => {
  expect(await synthesise({ ...FILES, 'top.v': TOP })).toMatchObject({ status: 'closed', registers: { total: 3 } });
});

test.each([
  ['after an include', { 'top.v': TOP.replace('endmodule', '= endmodule') }, /top\.v:5: ERROR/],
  ['in an included file', { 'top.v': TOP, 'parameters.vh': '\n\n= 3' }, /parameters\.vh:3: ERROR/],
])('a mistake %s is reported at its own line', async (_, files, place) => {
  expect((await synthesise({ ...FILES, ...files })).failure.message).toMatch(place);
});

test('headers that multiply are refused', () => {
  const header = (level) => [`${level}.vh`, `\`include "${level + 1}.vh"\n`.repeat(2)];
  const dir = scratch(Object.fromEntries(Array.from({ length: 40 }, (_, level) => header(level))));
  expect(() => readSources([path.join(dir, '0.vh')])).toThrow(/limit of 2000 times/);
});
