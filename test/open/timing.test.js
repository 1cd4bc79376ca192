// What the timing stage reports, held to OpenSTA's own reports and to sums by hand.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { formatClock } from '../../signoff/format.js';
import { scratch } from '../support/cli.js';
import { planted } from './planted.js';
import { runsWith } from './support.js';

const FILES = {
  'sum.v': `module top(input clk, input en, input [7:0] d, output reg [7:0] q);
    always @(posedge clk) if (en) q <= q + d;
  endmodule`,
  'product.v': `module top(input clk, input [5:0] a, b, output reg [11:0] q);
    reg [5:0] x, y;
    always @(posedge clk) begin x <= a; y <= b; q <= x * y; end
  endmodule`,
  // The latch opens as its inputs are launched, so the sum borrows all of its time.
  'latch.v': `module top(input clk, input [3:0] a, b, output reg [3:0] q);
    reg [3:0] x, y, held;
    always @(posedge clk) begin x <= a; y <= b; end
    always @* if (clk) held = x + y;
    always @(posedge clk) q <= held;
  endmodule`,
  'opening.v': `module top(input clk, d, output reg q);
    reg held;
    always @* if (!clk) held = d;
    always @(posedge clk) q <= held;
  endmodule`,
  'clocks.v': `module top(input clk, input slow, input [3:0] d, output reg [3:0] q);
    reg [3:0] r, t, s;
    always @(posedge clk) begin r <= d; t <= t + r; end
    always @(posedge slow) begin s <= t; q <= s + q; end
  endmodule`,
  'inner.sdc': 'set_false_path -from [all_inputs -no_clocks]\nset_false_path -to [all_outputs]',
  'reports.tcl': `foreach corner $corners {
    use_corner $corner
    report_checks -corner $corner -format end -group_path_count 999 -digits 6 > $corner.ends
  }
  use_corner [lindex $corners 0]
  report_clock_latency -corner [lindex $corners 0] -digits 6 > latency.rpt`,
};
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'opsc-timing-'));
afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(path.join(folder, name), text);

const own = runsWith({
  'rtl.top': 'top',
  'rtl.bitsPerCycle': 1,
  'timing.closeAt': 'corner',
  'synth.clockGating': false,
  'checks.equivalence': false,
});
const flow = (file, settings) => own({ 'rtl.files': `[${path.join(folder, file)}]`, ...settings });
const sdc = (text) => ({ 'timing.sdc': path.join(scratch({ 'own.sdc': text }), 'own.sdc') });

// The adapter without its last two sections. Read again, it puts back the forms that serve any OpenSTA.
const [PORTABLE] = fs.readFileSync('flow/open/openroad/openroad.tcl', 'utf8').split('# --- Ports with escaped');
const portably = () => planted(PORTABLE);

const TIGHT = { clock: '300ps', to: 'cts' };

describe('a product at a hopeless clock', () => {
  const settings = { ...TIGHT, 'hooks.timing.after': path.join(folder, 'reports.tcl') };

  test('ends in figures and advice when its core fills up', async () => {
    const { json, stderr } = await flow('product.v', settings);
    expect(json, stderr).toMatchObject({ status: 'violations', clockHz: json.fmaxHz });
    expect(json.warnings.join()).toMatch(/core is full.*floorplan\.utilization/);
  });

  test("has the WNS, TNS, failing endpoints and clock latency of OpenSTA's reports", async () => {
    const { json, read } = await flow('product.v', settings);
    for (const { corner, setupSlackNs, setupTnsNs, failingEndpoints } of json.timing) {
      const failing = [...read(`timing/${corner}.ends`).matchAll(/(\S+) \(VIOLATED\)/g)].map(([, ns]) => Number(ns));
      // The hook runs after the search for fmax and after hold, so this also shows that they left no trace.
      expect(failingEndpoints).toBe(failing.length);
      expect(setupSlackNs).toBeCloseTo(Math.min(...failing), 5);
      expect(setupTnsNs).toBeCloseTo(
        failing.reduce((a, b) => a + b),
        4,
      );
    }
    const [earliest, latest] = /^ *([\d.]+) +([\d.]+) latency$/m.exec(read('timing/latency.rpt')).slice(1).map(Number);
    // That report takes the latest arrival with the late derate.
    expect(json.clockTree.latencyNs - json.clockTree.skewNs).toBeCloseTo(earliest, 5);
    expect(json.clockTree.latencyNs).toBeGreaterThan(earliest);
    expect(json.clockTree.latencyNs).toBeLessThan(latest);
  });

  test('has a worst path that adds up', async () => {
    const { worstPath: worst, timing } = (await flow('product.v', settings)).json;
    const { launch, capture, points } = worst;
    expect(worst).toMatchObject({ corner: timing[0].corner, slackNs: timing[0].setupSlackNs, uncertaintyNs: 0.03 });
    expect([launch.edgeNs, capture.edgeNs, capture.edge]).toEqual([0, 0.3, 'rise']);
    expect(points.reduce((ns, { incrementNs }) => ns + incrementNs, launch.latencyNs)).toBeCloseTo(worst.arrivalNs, 5);
    expect(0.3 + capture.latencyNs - 0.03 - worst.setupNs).toBeCloseTo(worst.requiredNs, 5);
    expect(points.slice(1, -1).every(({ fanout, loadFf, slewNs }) => fanout >= 1 && loadFf > 0 && slewNs > 0)).toBe(
      true,
    );
  });
});

test('the clock that a missed run is credited with closes when it is asked for', async () => {
  const missed = (await flow('sum.v', { clock: '3GHz', to: 'synth' })).json;
  expect(missed.status).toBe('violations');
  const asked = (await flow('sum.v', { clock: formatClock(missed.clockHz), to: 'synth' })).json;
  expect(asked).toMatchObject({ status: 'closed', clockHz: missed.clockHz });
});

test('a missed layout is signed off at its credited clock by the flags that its note gives', async () => {
  const missed = (await flow('product.v', TIGHT)).json;
  const [, clock, buildClock] = missed.notes.join().match(/--clock (\S+) --set timing.buildClock=(\S+Hz)/);
  const asked = (await flow('product.v', { clock, to: 'cts', 'timing.buildClock': buildClock })).json;
  expect(asked).toMatchObject({ status: 'closed', clockHz: missed.clockHz, cellAreaMm2: missed.cellAreaMm2 });
  expect(asked.timing[0].setupSlackNs).toBeLessThan(0.001);
});

test('paths of four cycles give a true fmax, and a note', async () => {
  const cycles = sdc('set_multicycle_path 4 -setup -to [all_clocks]\nset_multicycle_path 3 -hold -to [all_clocks]');
  const { json } = await flow('product.v', { clock: '500MHz', to: 'synth', ...cycles });
  expect(json.worstPath.capture.edgeNs).toBe(8);
  expect(1e9 / json.fmaxHz).toBeCloseTo(2 - json.timing[0].setupSlackNs / 4, 4);
  expect(json.notes.join()).toMatch(/constraints are the user's/);
});

test('a second clock gets a tree and keeps its period and its I/O delays', async () => {
  const second = sdc(`create_clock -name slow -period 5 [get_ports slow]
    set_clock_groups -asynchronous -group clk -group slow
    set_output_delay -clock slow 0.7 [get_ports q*]`);
  const { json, read, stderr } = await flow('clocks.v', { clock: '1GHz', to: 'cts', ...second });
  expect(json, stderr).toMatchObject({ status: 'closed' });
  expect(read('cts/cts.log').match(/building a tree/g)).toHaveLength(2);
  expect(read('timing/tt1p1v.rpt')).toMatch(/-0\.7000 +\S+ +output external delay/);
  expect(1e9 / json.fmaxHz).toBeCloseTo(1 - json.timing[0].setupSlackNs, 4);
});

describe('a latch that borrows', () => {
  const inner = path.join(folder, 'inner.sdc');
  const settings = { clock: '1GHz', to: 'synth', 'timing.sdc': inner };

  test('has the time until it closes as its slack, which grows by half of the period', async () => {
    const { timing, worstPath: worst, fmaxHz } = (await flow('latch.v', settings)).json;
    expect(worst).toMatchObject({ to: 'held_reg[3]/D', capture: { edge: 'fall', edgeNs: 0.5 } });
    expect(timing[0].setupSlackNs).toBeGreaterThan(0.05);
    expect(timing[0].setupSlackNs).toBeCloseTo(0.5 - worst.uncertaintyNs - worst.setupNs - worst.arrivalNs, 5);
    expect(timing[0].borrowedNs).toBeGreaterThan(0.2);
    expect(1e9 / fmaxHz).toBeCloseTo(1 - 2 * timing[0].setupSlackNs, 4);
  });

  test('has its margin when the data comes just as it opens, where the timer gives a negative slack', async () => {
    const probe = `set corner [lindex $corners 0]
      proc at_delay {corner ns} {
        set_input_delay -clock clk $ns [get_ports d]
        forget_arrivals
        array unset slacks::surveys *
        set end [lindex [paths_below $corner max 9 -to [get_pins held_reg/D]] 0]
        list [slack_ns $end] [slacks::survey.wnsNs [slacks::survey_latches $corner]] [slacks::wns_ns $corner]
      }
      set openingNs [expr {0.1 + [lindex [at_delay $corner 0.1] 0]}]
      for {set step 0} {$step < 20} {incr step} {
        lappend found [json_list [at_delay $corner [expr {$openingNs + $step * 5e-8}]]]
      }
      write_file found.json [json_list $found]`;
    const hook = path.join(scratch({ 'probe.tcl': probe }), 'probe.tcl');
    const run = await flow('opening.v', { clock: '1GHz', to: 'synth', 'hooks.timing.after': hook });
    expect(run.json.failure, run.stderr).toBeNull();
    const found = JSON.parse(run.read('timing/found.json'));
    expect(Math.min(...found.map(([raw]) => raw))).toBeLessThan(0);
    expect(Math.min(...found.map(([, surveyed]) => surveyed))).toBeGreaterThan(0.1);
    expect(Math.min(...found.map(([, , searched]) => searched))).toBeGreaterThan(0.1);
  });

  test('is timed alike by the forms that the adapter has for OpenSTA 3', async () => {
    const [quick, portable] = [await flow('latch.v', settings), await flow('latch.v', { ...settings, ...portably() })];
    for (const [at, corner] of quick.json.timing.entries()) {
      expect(portable.json.timing[at].setupSlackNs).toBeCloseTo(corner.setupSlackNs, 5);
      expect(portable.json.timing[at].borrowedNs).toBeCloseTo(corner.borrowedNs, 5);
    }
  });
});

test('the forms for OpenSTA 3 find the same slacks and overloaded nets', async () => {
  const probe = `set_load 0.5 [get_ports {q[0]}]
    set ::pin [timer_pin [[[$block findBTerm {q[0]}] getNet] getFirstOutput]]
    proc ask {} {
      list [setup_slack_at $::pin] [least [hold_slacks_at $::pin]] [corner_slack_ns [lindex $::corners 0] max] \\
        [llength [lsort -unique [pins_over_limits NULL]]] [llength [lsort -unique [pins_over_limits [timer_net [net_of $::pin]]]]]
    }
    set quick [ask]
    namespace eval :: {${PORTABLE}}
    write_file both.json [json_list [list [json_list $quick] [json_list [ask]]]]`;
  const hook = path.join(scratch({ 'probe.tcl': probe }), 'probe.tcl');
  const run = await flow('latch.v', { clock: '1GHz', to: 'synth', 'hooks.timing.after': hook });
  const [quick, portable] = JSON.parse(run.read('timing/both.json'));
  expect(quick.at(-1)).toBeGreaterThan(0);
  for (const [at, value] of quick.entries()) expect(portable[at]).toBeCloseTo(value, 4);
});

test("a pin's slacks are paired with the corners that the timer's own paths give them", async () => {
  const probe = `set pin [timer_pin [[[$block findBTerm {q[0]}] getNet] getFirstOutput]]
    set asked [in_corner_order [setup_slacks_at $pin]]
    write_file pairs.json [json_list [lmap corner $corners slack $asked {
      json_list [list $slack [slack_ns [lindex [find_timing_paths -corner $corner -through $pin] 0]]]
    }]]`;
  const hook = path.join(scratch({ 'probe.tcl': probe }), 'probe.tcl');
  const run = await flow('latch.v', { clock: '1GHz', to: 'synth', 'hooks.timing.after': hook });
  const pairs = JSON.parse(run.read('timing/pairs.json'));
  expect(new Set(pairs.map(([, ns]) => ns.toFixed(3))).size).toBe(3);
  for (const [asked, found] of pairs) expect(asked).toBeCloseTo(found, 4);
});

test('hold paths that were set aside can be taken back and set aside again, with the same slacks', async () => {
  const hook = path.join(
    scratch({ 'again.tcl': 'write_file again.json [json_object [hold::slacks_ns]]' }),
    'again.tcl',
  );
  const run = await flow('latch.v', { clock: '500MHz', to: 'cts', 'hooks.timing.after': hook });
  expect(run.json.failure, run.stderr).toBeNull();
  const again = JSON.parse(run.read('timing/again.json'));
  for (const { corner, holdSlackNs } of run.json.timing) expect(again[corner]).toBeCloseTo(holdSlackNs, 6);
});
