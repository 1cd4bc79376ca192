// Recordings of real simulators, replayed on real netlists. The replay holds each output to the recorded one.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { readGhw } from '../../flow/formats/ghw/read.js';
import { project } from '../own-rtl/support.js';
import { cliJson } from '../support/cli.js';
import { hasIcarus } from './icarus.js';

function flow(cwd, ...settings) {
  const all = ['checks.equivalence=false', 'synth.clockGating=false', 'executor.cores=1', ...settings];
  return cliJson(['run', ...all.flatMap((setting) => ['--set', setting])], { cwd });
}

/** Runs `body` around the module top, and leaves `file`. */
async function record(cwd, file, body) {
  const bench = `\`timescale 1ps/1ps
module tb; ${body} initial begin $dumpfile("${file}"); $dumpvars(1, dut); #400000 $finish; end endmodule`;
  fs.writeFileSync(path.join(cwd, 'tb.v'), bench);
  await execa('iverilog', ['-g2009', '-o', 'tb', 'tb.v', 'top.v'], { cwd });
  await execa('vvp', ['tb', ...(file.endsWith('fst') ? ['-fst'] : [])], { cwd });
  return `rtl.activity=${file}`;
}

test("GHDL's GHW of arrays and records drives the flat ports that GHDL makes of them", async () => {
  const text = `module top (input Clk, input [5:0] Llr, input [1:0] Cmd_bias, input [5:0] Cmd_pair, input Cmd_flip,
  output reg [5:0] Mix);
  always @(posedge Clk) Mix <= (Llr + Cmd_bias + {Cmd_pair[1:0], 2'b00}) ^ {6{Cmd_flip}};
endmodule`;
  const activity = fileURLToPath(new URL('shapes.ghw', import.meta.url));
  const { json, stderr } = await flow(project({ 'top.v': text }, { rtl: { clock: 'Clk', activity } }));
  expect(json, stderr).toMatchObject({ status: 'closed', activity: { source: 'vcd', coverage: 1 }, warnings: [] });
});

describe('a GHW with arrays of two indices, and ports on the bits of a vector', () => {
  const whole = fs.readFileSync(new URL('grid.ghw', import.meta.url));

  test('has the values that its VHDL gives', () => {
    const dump = readGhw('grid.ghw', whole);
    const changes = (scope, wanted) => {
      const { code } = dump.scopes.get(scope).find(({ name }) => name === wanted);
      return [...dump.steps(new Set([code]))].flatMap(({ time, values }) =>
        [...values.values()].map((value) => `${(time * dump.unitPs) / 1000} ns ${value.slice(-8)}`),
      );
    };
    expect(changes('bench', 'bits[0]')).toEqual(['0 ns 110']);
    expect(changes('bench', 'bits[1]')).toEqual(['0 ns 01x', '10 ns 11x']);
    expect(changes('bench', 'numbers[0][2]')).toEqual(['0 ns 11111110']);
    expect(changes('bench', 'numbers[1][1]')).toEqual(['0 ns 00000011', '20 ns 11001000']);
    expect(changes('bench.pads(0).each', 'pin')).toEqual(['0 ns 1', '10 ns 0']);
    expect(changes('bench.pads(1).each', 'pin')).toEqual(['0 ns 0', '10 ns 1']);
  });

  test('is refused if it is cut short before its last value', () => {
    for (let end = 0; end < whole.indexOf('ESN'); end++) {
      expect(() => [...readGhw('grid.ghw', whole.subarray(0, end)).steps()]).toThrow(/grid.ghw: not valid GHW/);
    }
  });
});

describe.skipIf(!hasIcarus)('a recording by Icarus', () => {
  test('gives the same power as FST and as VCD, more in a busy window, and none with an undriven input', async () => {
    const cwd = project({
      'top.v': `module top (input clk, clear, preset, input [3:0] d, gain, output reg [3:0] q, output reg flag);
  always @(posedge clk) q <= d * gain;
  always @(posedge clk or posedge clear or posedge preset) if (clear) flag <= 0; else if (preset) flag <= 1; else flag <= d[0];
endmodule`,
    });
    const bench = (gain) => `reg clk = 0, clear = 1, preset = 0; reg [3:0] d = 0; wire [3:0] gain = ${gain};
      top dut (clk, clear, preset, d, gain, , ); always #2000 clk = ~clk;
      always @(posedge clk) begin clear <= 0; if ($time > 200000) begin d <= $random; preset <= $random % 4 == 0; end end`;
    const vcd = await flow(cwd, await record(cwd, 'a.vcd', bench(3)));
    expect(vcd.json, vcd.stderr).toMatchObject({ status: 'closed', activity: { delays: 'timed' }, warnings: [] });
    const fst = await record(cwd, 'a.fst', bench(3));
    expect((await flow(cwd, fst)).json.powerW).toBe(vcd.json.powerW);
    const halves = [];
    for (const window of ['[0,202ns]', '[202ns,1us]'])
      halves.push((await flow(cwd, fst, `rtl.window=${window}`)).json.powerW);
    expect(halves[1]).toBeGreaterThan(1.2 * halves[0]);
    expect((50 * halves[0] + 49 * halves[1]) / 99 / vcd.json.powerW).toBeCloseTo(1, 3);
    const undriven = await flow(cwd, await record(cwd, 'b.vcd', bench("4'b1z11")));
    expect([undriven.exitCode, undriven.json.powerW]).toEqual([2, null]);
    expect(undriven.json.failure.message).toMatch(/never 0 or 1.*: gain\[2\]/);
  });

  test("of two clocks gives each domain the power of its own clock, whatever the recording's ratio", async () => {
    const files = {
      'top.v': `module top (input clk, quick, load, a, output reg y, output reg [7:0] noise);
  always @(posedge clk) y <= a;
  always @(posedge quick) noise <= load ? 8'h2b : {noise[6:0], ^(noise & 8'hb8)};
endmodule`,
      'own.sdc': `create_clock -name quick -period 1 [get_ports quick]
set_clock_groups -asynchronous -group clk -group quick
set_input_delay -clock quick 0.2 [get_ports load]
set_output_delay -clock quick 0.2 [get_ports noise*]`,
    };
    const cwd = project(files, { clock: '250MHz', timing: { sdc: ['own.sdc'], closeAt: 'corner' } });
    const bench = (half) => `reg clk = 0, quick = 0, load = 1, a = 0; top dut (clk, quick, load, a, , );
      always #2000 clk = ~clk; always #${half} quick = ~quick; always @(posedge clk) a <= !a; initial #1900 load = 0;`;
    const powers = async (...settings) => {
      const { json, stderr } = await flow(cwd, ...settings);
      expect(json, stderr).toMatchObject({ status: 'closed', activity: { delays: 'timed' }, warnings: [] });
      const rows = fs
        .readFileSync(path.join(cwd, 'runs', json.id, 'power/cells.tsv'), 'utf8')
        .trim()
        .split('\n');
      const dynamicW = (name) =>
        rows
          .map((row) => row.split('\t'))
          .reduce((sum, fields) => sum + (fields[0].startsWith(name) ? Number(fields[7]) + Number(fields[8]) : 0), 0);
      return { slow: dynamicW('y_reg'), quick: dynamicW('noise_reg') };
    };
    const asRun = await record(cwd, 'a.vcd', bench(500));
    const [plain, halved] = [await powers(asRun), await powers(asRun, 'clock=125MHz')];
    const otherRatio = await powers(await record(cwd, 'b.vcd', bench(770)));
    expect(halved.slow / plain.slow).toBeCloseTo(0.5, 3);
    expect(halved.quick / plain.quick).toBeCloseTo(1, 3);
    expect(otherRatio.quick / plain.quick).toBeCloseTo(1, 1);
    // Eight registers at four times the clock, which toggle half as often as y does.
    expect(plain.quick / plain.slow).toBeGreaterThan(8 * 4 * 0.5);
  });

  test('of logic with no clock takes each change of its inputs for a cycle', async () => {
    const cwd = project({ 'top.v': 'module top (input a, b, output y); assign y = a ^ b; endmodule' });
    const activity = await record(cwd, 'a.vcd', "reg a = 0; top dut (a, 1'b1, ); always #7000 a = !a;");
    const { json, stderr } = await flow(cwd, activity);
    expect(json, stderr).toMatchObject({ status: 'closed', activity: { delays: 'timed' }, warnings: [] });
    const saif = fs.readFileSync(path.join(cwd, 'runs', json.id, 'activity/activity.saif'), 'utf8');
    expect([/DURATION (\d+)/, /^\(y .*TC (\d+)/m].map((pattern) => Number(pattern.exec(saif)[1]))).toEqual([
      56 * 2000,
      56,
    ]);
  });
});
