import fs from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { cadenceBackend } from '../../flow/cadence/backend.js';
import { loadConfig } from '../../flow/config/load.js';
import { opscDesign } from '../../flow/design/opsc.js';
import { renderConstraints } from '../../flow/stages/constraints.js';
import { readTechnology } from '../../flow/tech/load.js';
import { locateTool } from '../../flow/tools/locate.js';
import { noiseSigma } from '../../rtl/model/channel.js';
import { encodeSystematic } from '../../rtl/model/encoder.js';
import { Random } from '../../rtl/model/random.js';
import { cli, cliJson, root, scratch } from '../support/cli.js';
import { generate, hasIcarus, icarus } from './support.js';

const mine = { ...readTechnology('nangate45'), name: 'mine' };
const config = (...set) => loadConfig({ config: false, set });

test('generate needs no tool, and its JSON describes the files that it wrote', async () => {
  const cwd = scratch();
  const env = { OPSC_HOME: path.join(cwd, 'home'), PATH: '' };
  const { exitCode, json } = await cliJson(['generate', '--design', 'opsc-64', '--out', 'my [rtl]'], { cwd, env });
  expect(exitCode).toBe(0);
  expect(fs.existsSync(path.join(env.OPSC_HOME, 'tools'))).toBe(false);
  expect(json).toMatchObject({ n: 64, k: 53, top: 'opsc_decoder', warnings: [] });
  expect(json.frozen).toHaveLength(11);
  expect(json.widths[0]).toEqual({ offset: 0, length: 64, kind: 'branch', infoBits: 53, bits: 5 });
  const leaves = json.widths.filter(({ kind }) => kind !== 'branch');
  expect(leaves.map(({ offset, length }) => offset + length)).toEqual([...leaves.slice(1).map((l) => l.offset), 64]);
  const tree = fs.readFileSync(path.join(cwd, 'my [rtl]', 'opsc_tree.v'), 'utf8');
  for (const { offset, length, bits } of json.widths.filter(({ kind }) => kind === 'branch')) {
    expect(tree).toContain(`bits ${offset} to ${offset + length - 1}. LLRs of ${bits} bits`);
  }
  expect(json.llrBufferBits).toBe(json.buffers.reduce((sum, { llrBits }) => sum + llrBits, 0));
  expect(Math.max(...json.schedule.map(({ stage }) => stage))).toBe(json.depth - 2);
  expect(fs.readFileSync(json.files[0], 'utf8')).toContain(`its answer leaves ${json.depth} cycles later`);
  const listed = fs.readFileSync(json.fileList, 'utf8').trim().split('\n');
  expect(listed.map((name) => path.join(cwd, 'my [rtl]', name))).toEqual(json.files);
});

test.skipIf(!hasIcarus)('the line that generate prints checks the decoder', async () => {
  const cwd = scratch({ 'frozen.txt': '0 1 2 4\n' });
  const settings = ['design.n=8', 'design.k=4', 'design.frozen=frozen.txt'].flatMap((each) => ['--set', each]);
  const { stdout } = await cli(['generate', ...settings, '--out', '.'], { cwd });
  expect((await execa('sh', ['-c', stdout.split('\n').at(-1)], { cwd })).stdout).toMatch(/^PASS/);
});

test('generate schedules for the corner that it is given', async () => {
  const args = ['generate', '--design', 'opsc-64', '--tech', 'asap7', '--clock', '1.2GHz', '--out', '.', '--corner'];
  const depthAt = async (corner) => (await cliJson([...args, corner], { cwd: scratch() })).json.depth;
  expect(await depthAt('tt0p8v')).toBeLessThan(await depthAt('tt0p7v'));
});

test.each([
  [['--out', 'taken'], /Cannot write into the folder taken/],
  [['--out', 'rtl', '--set', 'design.depth=900'], /depth can be from 2 to/],
  [['--out', 'rtl', '--frames', '1000000'], /at most 10000 frames/],
])('generate %j is wrong input, and writes nothing', async (args, message) => {
  const cwd = scratch({ taken: 'mine' });
  const { exitCode, stderr } = await cli(['generate', ...args], { cwd });
  expect({ exitCode, files: fs.readdirSync(cwd) }).toEqual({ exitCode: 2, files: ['taken'] });
  expect(stderr).toMatch(message);
});

test.each([
  [{ n: 32, k: 16 }, { clockHz: 1e9 }],
  [
    { n: 64, k: 24, quantisation: 'search' },
    { architecture: 'tuned', mergeLimit: 32, fastLimit: 32, clockHz: 1.5e9 },
  ],
  [
    { n: 32, k: 20 },
    { architecture: 'tuned', cores: 2, storage: 'flop-ring', clockHz: 4e9 },
  ],
  [
    { n: 16, k: 6, frozen: [1, 2, 4, 5, 6, 7, 8, 12, 14, 15], llrBits: 2 },
    { storage: 'ram', balancing: false },
  ],
  [
    { n: 64, k: 24, adapt: true, quantisation: 'search', systematic: false, inputOrder: 'bit-reversed' },
    { architecture: 'tuned', mergeLimit: 32, clockHz: 1.5e9 },
  ],
  [{ n: 4, k: 4, systematic: false }, {}],
  [{ n: 4, k: 4 }, {}],
  [{ n: 2, k: 1 }, { architecture: 'tuned' }],
])('Verilator -Wall has nothing to say of %j with %j', async (code, options) => {
  const { sources, top } = await generate(code, options);
  const verilator = await locateTool('verilator', config().tools, () => {});
  const { file, args, env } = verilator.command('--lint-only', '-Wall', '--top-module', top, ...Object.keys(sources));
  const { stderr, exitCode } = await execa(file, args, { cwd: scratch(sources), env, reject: false });
  expect({ stderr, exitCode }).toEqual({ stderr: '', exitCode: 0 });
});

test('inputs lie along the top in bit-reversed order, and each output under its column', async () => {
  const { design, plan } = await opscDesign(config('design.n=8', 'design.k=4', 'design.llrBits=2'));
  const { top, bottom } = design.pinHints;
  const signs = top.flatMap(({ name }) => /^in_llr\[(\d*[13579])\]/.exec(name)?.[1] ?? []);
  expect(signs.map((bit) => bit >> 1)).toEqual([0, 4, 2, 6, 1, 5, 3, 7]);
  const at = (hints, wanted) => hints.find(({ name }) => name === wanted).position;
  for (const [bit, position] of plan.code.information.entries()) {
    const column = (at(top, `in_llr[${2 * position}]`) + at(top, `in_llr[${2 * position + 1}]`)) / 2;
    expect(at(bottom, `out_data[${bit}]`)).toBeCloseTo(column);
  }
  expect([at(top, 'clk'), at(top, 'rst_n'), at(top, 'in_valid'), at(bottom, 'out_valid')]).toEqual([
    0.5, 0.5, 0.5, 0.5,
  ]);
});

test.each([
  ['n32_0/f[1]/lane[3]/_12_', 'length 32'],
  ['core1.n32_0.n16_16_if1.left_spc._3_', 'length 16'],
  ['inputs/slice[0].register/rows[3]_reg', 'ports and control'],
  ['codeword_kept_s3_line/run_reg', 'ports and control'],
])('%s counts as %s', async (name, group) => {
  const { groups } = (await opscDesign(config())).design;
  expect(groups.find(({ pattern }) => new RegExp(pattern).test(name)).name).toBe(group);
});

test('the schedule can be made for another clock than the target, with a warning when it is too slow', async () => {
  const depthAt = async (...set) => (await opscDesign(config('design.name=opsc-128', ...set))).summary.depth;
  expect(await depthAt('clock=200MHz', 'design.scheduleClock=600MHz')).toBe(await depthAt('clock=600MHz'));
  const { warnings } = await opscDesign(config('clock=600MHz', 'design.scheduleClock=200MHz'));
  expect(warnings).toEqual([expect.stringMatching(/more than the period at 600 MHz/)]);
});

test('a technology with no delay model borrows one, in proportion to its clock, and says so', async () => {
  const clockHz = 1e9 / (26 * mine.delayModel.gateNs);
  const own = await opscDesign(config('timing.closeAt=corner'), mine, clockHz);
  const borrowed = await opscDesign(config(), { ...mine, defaultClock: clockHz / 4, delayModel: undefined });
  expect(borrowed.design.sources).toEqual(own.design.sources);
  expect(borrowed.summary.estimatedPeriodNs).toBeCloseTo(4 * own.summary.estimatedPeriodNs, 2);
  expect(borrowed.warnings).toEqual([expect.stringMatching(/mine has no delayModel/)]);
});

test('tuned uses rings of flip-flops in a library without latches', async () => {
  const tuned = config('design.name=opsc-128', 'design.architecture=tuned', 'clock=1GHz');
  const header = async (tech) => (await opscDesign(tuned, tech)).design.sources['opsc_decoder.v'];
  expect(await header(mine)).toContain('with latch-ring storage');
  for (const latch of ['latchHigh', 'latchLow']) {
    expect(await header({ ...mine, cells: { ...mine.cells, [latch]: undefined } })).toContain('with flop-ring storage');
  }
});

test.skipIf(!hasIcarus)("the manual's recipe takes noisy samples to the payload that was sent", async () => {
  const [, recipe] = /```js\n(.*?)```/s.exec(fs.readFileSync(path.join(root, 'docs/decoder.md'), 'utf8'));
  const inLlr = new Function(`${recipe}; return inLlr;`)();
  expect(inLlr([0.93, -1.2, -0.04, 2.5], 5)).toBe(0b01111_10000_11010_00111n);

  const { plan, sources, summary } = await generate({ n: 32, k: 16 });
  const payload = new Random(1, 2).words(16, 1);
  const sigma = noiseSigma(plan.code, 6);
  const samples = Array.from(encodeSystematic(plan.code, payload), (x, j) => 1 - 2 * x + sigma * Math.sin(j));
  samples[5] *= -0.5;
  const bench = `module bench;
  reg clk = 0, rst_n = 0;
  wire [15:0] out_data;
  opsc_decoder decoder (clk, rst_n, 1'b1, 160'h${inLlr(samples, 5).toString(16)}, , out_data);
  initial begin repeat (${2 * summary.depth + 2}) begin #1 clk = !clk; if (!clk) rst_n = 1; end $display("%b", out_data); end
endmodule`;
  expect(await icarus({ ...sources, 'bench.v': bench })).toBe(payload.toReversed().join(''));
});

test('each core is timed on a clock of its own, and the Cadence back end refuses several', async () => {
  const settings = config('design.cores=3');
  const plan = { config: settings, tech: mine, clockHz: 500e6, design: (await opscDesign(settings)).design };
  const clocks = renderConstraints(plan).matchAll(/create_generated_clock .* -edges \D*([\d ]+)\D.*get_pins \W*(\w+)/g);
  expect(Array.from(clocks, ([, edges, gate]) => `${gate} ${edges}`)).toEqual([
    'core0_gate 1 2 7',
    'core1_gate 3 4 9',
    'core2_gate 5 6 11',
  ]);
  expect(plan.design.sources['opsc_decoder.v']).toContain('opsc_clock_gate core2_gate ');
  await expect(cadenceBackend.stages(plan, () => {})).rejects.toThrow(/design.cores to be 1/);
});
