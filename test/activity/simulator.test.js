import fs from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { mutationsOf, readActivity, simulate, tinyLib } from './support.js';

const COUNTED = ['count', 'run 4', 'stop'];

function moduleWith(body) {
  return `module top (clk, a, y);\n input clk;\n input [2:0] a;\n output [1:0] y;\n${body}\nendmodule\n`;
}

async function play(netlist, script) {
  const dir = scratch({ 'netlist.v': netlist });
  await simulate(dir, [tinyLib], 'top', script);
  return readActivity(path.join(dir, 'activity.saif'));
}

const SPELLINGS = `/* comment */ \`timescale 1ns/1ps
module inner (input [0:1] p, output s, c);
  (* keep *) ADD \\add[0] (.A(p[0]), .B(p[1]), .S(s), .C(c));
endmodule
${moduleWith(`wire [3:0] w; wire \\w[0] ; // not bit 0 of w
  assign {w[3:2], w[1], w[0]} = {2'b10, a[1:0]}, \\w[0]  = 1'h0;
  FILL fill ();
  INV inverter (.VDD(supply), .A(\\w[0] ), .Y());
  inner sub (.p({w[3], w[0]}), .s(y[0]), .c(y[1]));`)}`;

test('buses, escaped names, constants, assigns, modules and cells with two outputs or no pins', async () => {
  const activity = await play(SPELLINGS, ['set a 0', 'expect y 1', 'set a 1', 'expect y 2', ...COUNTED]);
  expect(activity.get('inverter/Y')).toEqual({ toggles: 0, highPs: 4000 });
  expect(activity.get('add[0]/C')).toEqual({ toggles: 0, highPs: 4000 });
  expect(activity.get('clk')).toEqual({ toggles: 8, highPs: 2000 });
});

test('clear and preset act at once, and together as the library says', async () => {
  const steps = [
    [2, 2],
    [0, 2],
    [4, 1],
    [6, 3],
    [2, 2],
    [1, 2],
  ];
  const script = steps.flatMap(([a, y]) => [`set a ${a}`, `expect y ${y}`]);
  const netlist = moduleWith('FF f (.CK(clk), .D(a[0]), .R(a[1]), .S(a[2]), .Q(y[0]), .QN(y[1]));');
  const activity = await play(netlist, [...script, ...COUNTED, 'expect y 1']);
  expect(activity.get('f/Q').toggles).toBe(1);
});

test.each(['GATE_BY_LATCH', 'GATE_BY_TABLE'])('%s passes whole pulses, a cycle after its enable', async (cell) => {
  const netlist = moduleWith(`${cell} g (.CK(clk), .E(a[0]), .G(y[0])); assign y[1] = 1'b0;`);
  const cycle = (enable, pulse) => ['clock 1', `set a ${enable}`, `expect y ${pulse}`, 'clock 0', 'expect y 0'];
  const activity = await play(netlist, ['count', ...cycle(1, 0), ...cycle(0, 1), ...cycle(0, 0), 'stop']);
  expect(activity.get('g/G')).toEqual({ toggles: 2, highPs: 500 });
});

test('a clock made by a flip-flop clocks the next', async () => {
  const stage = (name, clock, q) =>
    `FF ${name} (.CK(${clock}), .D(${name}n), .R(a[0]), .S(1'b0), .Q(${q}), .QN(${name}n));`;
  const netlist = moduleWith(stage('low', 'clk', 'y[0]') + stage('high', 'lown', 'y[1]'));
  const counting = [1, 2, 3, 0].flatMap((count) => ['run 1', `expect y ${count}`]);
  const activity = await play(netlist, ['set a 1', 'settle', 'set a 0', 'count', ...counting, 'stop']);
  expect([activity.get('y[0]').toggles, activity.get('y[1]').toggles]).toEqual([4, 2]);
});

test.each([
  ['NAND n (.A(a[0]), .Y(y[0]));', /the net at n\/B has no driver/],
  ['INV p (.A(a[0]), .Y(y[0])); INV q (.A(a[1]), .Y(y[0]));', /has two drivers/],
  ['NAND n (.A(a[0]), .B(y[0]), .Y(y[0]));', /combinational loop through n/],
  ['INV n (.A(y[0]), .Y(y[0]));', /n\/A is in a combinational loop/],
  ['INV n (.A(y[0]), .Y(w)); LATCH l (.G(clk), .D(v), .Q(y[0])); NAND m (.A(y[0]), .B(clk), .Y(v));', /oscillates/],
  [
    'DRIVER d (.A(a[0]), .E(a[1]), .Y(y[0]));',
    /netlist\.v:5: cannot simulate the cell DRIVER: it has a three-state pin/,
  ],
  ['RAM r (.Q(y[0]));', /netlist\.v:5: RAM is neither a module nor a cell/],
  ['INV n (.A(a[3]), .Y(y[0]));', /netlist\.v:5: the index is outside a/],
  ['INV n (.B(a[0]), .Y(y[0]));', /INV has no pin B/],
  ['top again (.y(y[0]));', /a module contains itself/],
])('%s is refused', async (body, message) => {
  await expect(play(moduleWith(`${body} assign y[1] = 1'b0;`), COUNTED)).rejects.toThrow(message);
});

test('a mutated netlist is simulated or refused with a message', async () => {
  const dir = scratch({ 'netlist.v': SPELLINGS });
  const { command } = await simulate(dir, [tinyLib], 'top', COUNTED);
  const property = fc.asyncProperty(mutationsOf(SPELLINGS), async (mutated) => {
    fs.writeFileSync(path.join(dir, 'netlist.v'), mutated);
    const { stdout } = await execa(command.file, command.args, { cwd: dir, reject: false });
    expect(stdout).toMatch(/^(simulation finished|error: (netlist\.v|the |a bit |an assigned |there is ).*)$/m);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
