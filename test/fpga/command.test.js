import fs from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { resourcesByBlock } from '../../flow/fpga/resources.js';
import { findPrograms } from '../../flow/install/programs.js';
import { locateTool } from '../../flow/tools/locate.js';
import { cli, cliJson, scratch } from '../support/cli.js';
import { slowTest } from '../support/slow.js';

const code = (n, k) => ['--set', `design.n=${n}`, '--set', `design.k=${k}`];

slowTest('the platform finds the error rates of the bit-true model', async () => {
  const cwd = scratch();
  const design = ['--set', 'design.architecture=tuned'];
  const args = ['ber', ...design, '--ebn0', '1,4', '--errors', '2500'];
  const [platform, fixed] = [await cliJson([...args, '--engine', 'platform'], { cwd }), await cliJson(args, { cwd })];
  platform.json.points.forEach((point, i) => {
    expect(point.frameErrors).toBe(2500);
    // Four standard errors of the ratio.
    expect(Math.abs(point.fer / fixed.json.points[i].fer - 1)).toBeLessThan(0.11);
    expect(Math.abs(point.ber / fixed.json.points[i].ber - 1)).toBeLessThan(0.14);
  });

  const { json, stderr } = await cliJson(['fpga', ...design, '--simulate', '20', '--frames', '500'], { cwd });
  expect(json.simulation).toMatchObject({ ebn0Db: 20, frames: 500, frameErrors: 0 });
  expect(stderr).toContain('cached');
});

test('it follows the scale, a payload of u and bit-reversed input', async () => {
  const cwd = scratch();
  // At this scale and noise, full scale lies beyond the usual range of the noise generator.
  const design = ['llrScale=1.25', 'adapt=true', 'systematic=false', 'inputOrder=bit-reversed'].flatMap((each) => [
    '--set',
    `design.${each}`,
  ]);
  const args = ['ber', ...code(16, 5), ...design, '--ebn0=-7,3', '--errors', '2500'];
  const [platform, fixed] = [await cliJson([...args, '--engine', 'platform'], { cwd }), await cliJson(args, { cwd })];
  expect(platform.json.points).toHaveLength(2);
  platform.json.points.forEach((point, i) => {
    expect(Math.abs(point.fer / fixed.json.points[i].fer - 1)).toBeLessThan(0.11);
    expect(Math.abs(point.ber / fixed.json.points[i].ber - 1)).toBeLessThan(0.14);
  });
});

slowTest('synthesis counts every block, with the tables in block RAM and the delay line in LUT RAM', async () => {
  const { json } = await cliJson(['fpga', ...code(4, 3), '--synth'], { cwd: scratch() });
  const blocks = Object.fromEntries(json.synthesis.blocks.map((entry) => [entry.block, entry]));
  expect(blocks.noise).toMatchObject({ blockRams: 4, dsps: 8 });
  expect(blocks['delay line'].memoryLuts).toBeGreaterThan(0);
  for (const { block, flipFlops } of json.synthesis.blocks) expect(flipFlops, block).toBeGreaterThan(0);
  expect(json.synthesis.total.luts).toBe(json.synthesis.blocks.reduce((sum, { luts }) => sum + luts, 0));
});

test('a cell counts once for each instance above it, and an unknown one is not passed over', () => {
  const modules = new Map([
    ['top', { '$paramod\\lane\\Q=5': 3 }],
    ['$paramod\\lane\\Q=5', { leaf: 2, RAMB36E2: 1 }],
    ['leaf', { LUT6: 5, RAM64M8: 1, FDRE: 7, CARRY4: 9 }],
  ]);
  expect(resourcesByBlock(modules, 'top', { lanes: ['lane'] })).toEqual([
    { block: 'lanes', luts: 78, memoryLuts: 48, flipFlops: 42, blockRams: 6, dsps: 0 },
  ]);
  expect(() => resourcesByBlock(modules.set('leaf', { LDCE: 1 }), 'top', { lanes: ['lane'] })).toThrow(/LDCE/);
});

test.each([
  [2, 1, 2],
  [16, 16, 8],
  [128, 65, 5],
])('the platform for (%i,%i) with %i-bit LLRs is lint-clean', async (n, k, llrBits) => {
  const cwd = scratch();
  const { json } = await cliJson(['fpga', ...code(n, k), '--set', `design.llrBits=${llrBits}`, '--out', '.'], { cwd });
  const sources = json.files.filter((name) => name.endsWith('.v'));
  const flags = ['--lint-only', '-Wall', '-Wno-DECLFILENAME', '--top-module', 'opsc_platform'];
  const { file, args, env } = (await locateTool('verilator')).command(...flags, ...sources);
  expect(await execa(file, args, { cwd, env, reject: false })).toMatchObject({ exitCode: 0, stderr: '' });
});

test.skipIf(findPrograms('tclsh').length === 0)(
  'the Vivado script is Tcl that reads files that are there',
  async () => {
    const standIn = `proc unknown {name args} {
  if {[string match read_* $name] && ![file exists [lindex $args end]]} { error "no [lindex $args end]" }
  puts "$name $args"
  if {$name eq "read_xdc"} { source [lindex $args end] }
  return 0
}
source [lindex $argv 0]`;
    const cwd = scratch({ 'vivado-stand-in.tcl': standIn });
    await cli(['fpga', '--out', 'a $[b]', '--clock', '250MHz', '--part', 'xc[1]'], { cwd });
    const { stdout } = await execa('tclsh', ['vivado-stand-in.tcl', 'a $[b]/vivado.tcl'], { cwd });
    expect(stdout.match(/^read_verilog/gm).length).toBe(fs.readdirSync(path.join(cwd, 'a $[b]/rtl')).length);
    expect(stdout).toContain('create_clock -name clk -period 4 ');
    expect(stdout).toContain('-top opsc_platform -part {xc[1]}');
  },
);

test.each([
  [['--simulate', '3:1:5'], /one Eb\/N0/],
  [['--frames', '0'], /at least 1/],
  [['--clock', '234'], /ambiguous/],
])('fpga %j is wrong input, and writes nothing', async (args, message) => {
  const cwd = scratch();
  expect(await cli(['fpga', ...args], { cwd })).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(message) });
  expect(fs.readdirSync(cwd)).toEqual([]);
});
