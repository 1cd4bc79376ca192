// The flow's own clock tree and repair, judged by OpenROAD's timer.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { slowTest } from '../support/slow.js';
import { runsWith } from './support.js';

// A fixed depth keeps the netlist the same at every clock.
const flow = runsWith({
  'design.n': 16,
  'design.k': 12,
  'design.depth': 5,
  'timing.closeAt': 'corner',
  to: 'cts',
  'checks.equivalence': false,
});
const added = ({ steps }, purpose) => steps.reduce((sum, step) => sum + (step.added[purpose] ?? 0), 0);

test('repair closes a clock that the design misses without it, and a hopeless one is reported at its fmax', async () => {
  const easy = await flow({ clock: '200MHz', 'timing.ioDelay': '4%' });
  expect(easy.json, easy.stderr).toMatchObject({ status: 'closed', clockHz: 200e6 });
  expect(easy.json.registers.gated).toBeGreaterThan(0);
  expect(easy.json.fmaxHz).toBeCloseTo(1e9 / (5 - easy.json.timing[0].setupSlackNs), -4);

  const hopeless = await flow({ clock: '4GHz' });
  expect([hopeless.exitCode, hopeless.json.status]).toEqual([1, 'violations']);
  expect(hopeless.json.clockHz).toBe(hopeless.json.fmaxHz);
  expect(hopeless.json.throughputGbps).toBeCloseTo((16 * hopeless.json.fmaxHz) / 1e9, 6);

  const pushed = await flow({ clock: `${(1.04 * easy.json.fmaxHz) / 1e6}MHz` });
  expect(pushed.json.status).toBe('closed');
  expect(pushed.json.cellAreaMm2).toBeGreaterThan(easy.json.cellAreaMm2);
});

slowTest('the log of global routing shows the worst path only of a design that is far from closing', async () => {
  const log = async (clock) => (await flow({ clock, to: 'groute' })).read('groute/groute.log');
  expect(await log('4GHz')).toContain('slack (VIOLATED)');
  expect(await log('200MHz')).not.toContain('Startpoint');
});

test('hold repair reaches its margin at every corner', async () => {
  const { json } = await flow({ clock: '200MHz', 'timing.holdMargin': 6 });
  expect(added(json, 'hold')).toBeGreaterThan(50);
  for (const { holdSlackNs } of json.timing) expect(holdSlackNs).toBeGreaterThan(0.06);
});

slowTest('hold slack equals that of timing every path with its pessimism removed', async () => {
  const settings = { clock: '400MHz', 'design.storage': 'latch-ring', 'design.ringDepth': 3, 'design.depth': 8 };
  const slacks = async (more) => (await flow({ ...settings, ...more })).json.timing.map((each) => each.holdSlackNs);
  const template = fs.readFileSync('tcl-templates/openroad/timing.tcl.hbs', 'utf8');
  const timedWhole = (removal) => {
    const whole = `set sta_crpr_enabled ${removal}; foreach c $corners {set hold($c) [worst_slack_ns $c min]}`;
    const changed = template.replace('array set hold [hold::slacks_ns]', () => whole);
    return slacks({ templates: scratch({ 'openroad/timing.tcl.hbs': changed }) });
  };
  const [reported, exact, pessimistic] = [await slacks(), await timedWhole(1), await timedWhole(0)];
  expect(reported).toEqual(exact);
  for (const [corner, slack] of pessimistic.entries()) expect(slack).toBeLessThan(exact[corner]);
});

test('latch rings are timed: no endpoint is left out, and fmax is found through the borrowing', async () => {
  const rings = { 'design.storage': 'latch-ring', 'design.ringDepth': 2, 'design.depth': 8, 'timing.ioDelay': '5%' };
  const run = await flow({ ...rings, clock: '400MHz' });
  expect(run.json, run.stderr).toMatchObject({ status: 'closed' });
  expect(run.check('unconstrained').status).toBe('passed');
  expect((await run.cells()).some(({ cell, gated }) => cell.startsWith('DLH') && gated)).toBe(true);
  // A latch that borrows has a slack of zero, which must not pass for a design at its limit.
  expect(run.json.fmaxHz).toBeGreaterThan(600e6);
  expect(run.json.timing[0].setupSlackNs).toBeGreaterThan(0.1);
  const slow = run.json.timing.find(({ corner }) => corner.includes('ss'));
  expect(slow.fmaxHz).toBeLessThan(run.json.fmaxHz);
});

slowTest("OpenROAD's own placer modes, clock tree and repair can be chosen", async () => {
  const { json, stderr, read } = await flow({
    to: 'groute',
    clock: '500MHz',
    'synth.flatten': true,
    'place.timingDriven': true,
    'place.routabilityDriven': true,
    'cts.builder': 'openroad',
    'timing.repair': 'openroad',
  });
  expect(json, stderr).toMatchObject({ status: 'closed', activity: { coverage: 1 } });
  expect(added(json, 'clock')).toBeGreaterThan(0);
  for (const stage of ['cts', 'groute']) expect(read(`${stage}/${stage}.log`)).toContain('== repair_timing for setup');
  expect(read('groute/groute.log')).not.toMatch(/== (setup|hold|limits) round|hold timing/);
});

slowTest('antenna diodes on the clock and on a data net are timed, and leave the registers counted', async () => {
  const diodes = `foreach port {clk in_valid} {
    set diode [odb::dbInst_create $block [[ord::get_db] findMaster ANTENNA_X1] diode_$port]
    move_to $diode 10 10
    [$diode findITerm A] connect [[$block findBTerm $port] getNet]
  }
  legalise
  save_design`;
  const template = fs
    .readFileSync('tcl-templates/openroad/repair.tcl.hbs', 'utf8')
    .replace('save_design', () => diodes);
  const settings = { clock: '200MHz', 'timing.ioDelay': '4%' };
  const plain = await flow(settings);
  const run = await flow({ ...settings, templates: scratch({ 'openroad/repair.tcl.hbs': template }) });
  expect(run.json, run.stderr).toMatchObject({ status: 'closed', registers: plain.json.registers });
  expect(run.read('gates/netlist.v')).toContain('diode_clk');
  expect(run.json.activity.coverage).toBe(1);
});

slowTest('a retimed netlist still equals the model', async () => {
  const { json, stderr } = await flow({ clock: '200MHz', to: 'synth', 'synth.retime': true });
  expect(json, stderr).toMatchObject({ status: 'closed', activity: { source: 'netlist-simulation' } });
});

describe.skipIf(!process.env.OPSC_PDK_MIRROR)('asap7, whose library is in ps (needs OPSC_PDK_MIRROR)', () => {
  slowTest('the period is the same as on a library in ns, and faster Vt goes only where it is needed', async () => {
    const run = await flow({
      tech: 'asap7',
      clock: '1.8GHz',
      'design.architecture': 'paper',
      'floorplan.gridChecks': true,
    });
    const { json } = run;
    expect(json, run.stderr).toMatchObject({ status: 'closed', clockHz: 1.8e9 });
    expect(1e9 / json.fmaxHz + json.timing[0].setupSlackNs).toBeCloseTo(1 / 1.8, 5);
    expect(run.check('ir-drop')).toMatchObject({ status: 'passed' });
    const [slowest, ...faster] = json.vtSpread.map(({ instances }) => instances);
    expect(faster[0]).toBeGreaterThan(0);
    expect(slowest).toBeGreaterThan(faster[0] + faster[1]);
  });

  slowTest('a fast trunk brings the clock sooner, and leaves the buffers at the registers slow', async () => {
    const settings = { tech: 'asap7', clock: '1.2GHz', 'design.n': 32, 'design.k': 26, 'design.depth': 12 };
    const [usual, fast] = [await flow(settings), await flow({ ...settings, 'cts.fastTrunk': true })];
    const flavours = async (run) => {
      const buffers = (await run.cells()).filter(({ cell, cellClass }) => cellClass === 'clock' && /^BUF/.test(cell));
      return new Set(buffers.map(({ cell }) => cell.split('_').at(-1)));
    };
    expect(fast.json, fast.stderr).toMatchObject({ status: 'closed' });
    expect(await flavours(usual)).toEqual(new Set(['R']));
    expect(await flavours(fast)).toEqual(new Set(['R', 'SL']));
    expect(fast.json.clockTree.latencyNs).toBeLessThan(0.9 * usual.json.clockTree.latencyNs);
  });
});
