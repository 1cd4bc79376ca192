// The closure loop and the policy for retries, on tiny designs with planted faults.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { describeStatus } from '../../signoff/closure.js';
import { UNREPAIRED_GROUTE } from '../route/support.js';
import { scratch } from '../support/cli.js';
import { slowTest } from '../support/slow.js';
import { runIn } from './gds-support.js';
import { NO_SIZING, planted } from './planted.js';
import { runsWith } from './support.js';

const DESIGNS = {
  sum: 'module top(input clk, en, input [7:0] d, output reg [7:0] q); always @(posedge clk) if (en) q <= q + d; endmodule',
  product: `module top(input clk, input [5:0] a, b, output reg [11:0] q);
    reg [5:0] x, y;
    always @(posedge clk) begin x <= a; y <= b; q <= x * y; end
  endmodule`,
  // A product and a bare register meet at the same endpoints.
  meeting: `module top(input clk, input [3:0] a, b, input [7:0] c, output reg [7:0] q);
    reg [3:0] x, y;
    reg [7:0] z;
    always @(posedge clk) begin x <= a; y <= b; z <= c; q <= (x * y) ^ z; end
  endmodule`,
  divided: `module top(input clk, rst, input [59:0] d, output reg [59:0] q);
    reg half;
    reg [59:0] r;
    always @(posedge clk) begin half <= rst ? 0 : ~half; r <= d; end
    always @(posedge half) q <= r;
  endmodule`,
};

const own = runsWith({
  'rtl.top': 'top',
  'rtl.bitsPerCycle': 1,
  'synth.clockGating': false,
  'checks.equivalence': false,
  'checks.drc': false,
  'timing.closeAt': 'corner',
  clock: '500MHz',
});
const decoder = runsWith({
  'design.n': 8,
  'design.k': 4,
  'checks.equivalence': false,
  clock: '900MHz',
  'timing.closeAt': 'corner',
});
const file = (name, text) => path.join(scratch({ [name]: text }), name);
const flow = (design, settings) => own({ 'rtl.files': `[${file('top.v', DESIGNS[design])}]`, ...settings });
const slow = ({ timing }) => timing.find(({ corner }) => corner.startsWith('ss'));
const added = ({ steps }, stage) => steps.find((step) => step.stage === stage).added;
const roundsOf = (run, stage) => JSON.parse(run.read(`${stage}/metrics.json`)).rounds;

/** After each of the rounds for which `when` holds, buffers before the worst endpoint until it has less than this slack. */
const spoiling = (when, slackNs) => `if {[info commands optimiser::run_round] ne {} } {
  rename optimiser::run_round optimiser::honest_round
  proc optimiser::run_round {goal round mayChange} {
    lassign [honest_round $goal $round $mayChange] faults made meetsSetup
    while {${when} && [worst_slack_ns tt1p1v max] >= ${slackNs}} {
      delay_endpoint [end_pin [lindex [paths_below tt1p1v max 10] 0]]
      estimate_touched
      incr made
    }
    list $faults $made $meetsSetup
  }
}`;
/** The loop's one round leaves this slack. */
const leaving = (slackNs) =>
  planted(`${spoiling('$round == 1', slackNs)}\nproc optimiser::has_stalled {rounds} {llength $rounds}`);

test('timing.inputBuffers delays every input but the clock, and keeps the logic', async () => {
  const count = `foreach port [$block getBTerms] {
      if {[$port getIoType] ne "INPUT" || [$port isSpecial]} continue
      set net [$port getNet]
      for {set length 0} {[llength [set loads [loads_of $net]]] == 1} {incr length} {
        if {[cell_of [set inst [$loads getInst]]] ne $::library(holdBuffer)} break
        set net [output_net $inst]
      }
      puts "chain [$port getName] $length"
    }`;
  const settings = { to: 'place', 'timing.inputBuffers': 2, 'checks.equivalence': true };
  const run = await flow('sum', { ...settings, 'hooks.place.after': file('count.tcl', count) });
  const chains = [...run.read('place/place.log').matchAll(/^chain (\S+) (\d+)/gm)];
  expect(chains.length, run.stderr).toBeGreaterThan(8);
  for (const [, port, length] of chains) expect(Number(length), port).toBe(port === 'clk' ? 0 : 2);
  expect(run.check('equivalence').status).toBe('passed');
});

test('a hook may call the methods of objects, which have no command until then', async () => {
  const probe = `set insts [$block getInsts]
    puts "commands [llength [info commands *_p_odb__dbInst]] of [llength $insts]"
    proc wrong_names {insts} {
      lmap inst $insts {
        set pin [lindex [$inst getITerms] 0]
        if {[[$pin getInst] getName] eq [odb::dbInst_getName $inst]} continue
        set inst
      }
    }
    puts "wrong [llength [wrong_names $insts]]"
    catch {[lindex $insts 0] misspelt} method
    catch misspelt command
    puts "$method\\n$command\\nbus d[3]"`;
  const run = await flow('sum', { to: 'cts', 'hooks.cts.after': file('methods.tcl', probe) });
  const log = run.read('cts/cts.log');
  const [commands, cells] = /^commands (\d+) of (\d+)$/m.exec(log).slice(1).map(Number);
  expect(commands).toBeLessThan(cells / 2);
  expect(log).toMatch(/^wrong 0\nInvalid method\. .*\ninvalid command name "misspelt"\nbus d\[3\]$/m);
});

test('a long text that a hook prints is whole in the log', async () => {
  const lines = Array.from({ length: 2000 }, (_, index) => `line ${index} of a long report`).join('\n');
  const run = await flow('sum', { to: 'floorplan', 'hooks.floorplan.after': file('long.tcl', `puts {${lines}}`) });
  expect(run.read('floorplan/floorplan.log')).toContain(lines);
});

test('cells that find no place name the utilization', async () => {
  const crowd = 'while {[core_share 0] < 1.1} {add_cell setup [lindex $::library(buffers) end] 5 5}';
  const { json } = await flow('product', { to: 'cts', 'hooks.cts.before': file('crowd.tcl', crowd), adjust: false });
  expect(json.failure.message).toMatch(/floorplan\.utilization/);
});

test('a try whose cells find no place is followed by one with more room', async () => {
  const crowd = `if {[core_share 0] > 0.57} {
    while {[core_share 0] < 1.1} {add_cell setup [lindex $::library(buffers) end] 5 5}
  }`;
  const { json, stderr } = await flow('product', { to: 'cts', 'hooks.cts.before': file('crowd.tcl', crowd) });
  expect(json.status, stderr).toBe('closed');
  expect(json.warnings[0]).toMatch(/the flow set floorplan.utilization to 52%/);
});

describe('a large design that ends with its clock tree', () => {
  const large = (more) =>
    flow('product', {
      to: 'cts',
      clock: '200MHz',
      'timing.closeAt': 'all',
      'timing.profile': 'large',
      'floorplan.utilization': '30%',
      ...more,
    });
  const cornersOf = (run, stage) => /^define_corners (.*)/m.exec(run.read(`${stage}/libraries.tcl`))[1].split(' ');
  const retries = ({ json }) => json.warnings.filter((warning) => warning.startsWith('A try'));
  // Against a fixed uncertainty, the fast corner needs several times as many buffers as the slow one.
  const UNCERTAIN = 'set_clock_uncertainty -hold 0.2 [all_clocks]';

  test('is repaired in one round at one corner, and judged at all', async () => {
    const run = await large({ 'timing.holdMargin': 10 });
    expect(added(run.json, 'repair').hold, run.stderr).toBeGreaterThan(0);
    expect([cornersOf(run, 'repair').length, roundsOf(run, 'repair').length]).toEqual([1, 1]);
    expect([run.json.status, retries(run), cornersOf(run, 'timing').length]).toEqual(['closed', [], 3]);
  });

  test('is repaired again at every corner if that leaves a fault, from the same clock tree', async () => {
    const fault = planted(`if {[info commands sdc::read_all] ne {} } {
      trace add execution sdc::read_all leave {apply {args {${UNCERTAIN} } } }
    }`);
    const chosen = await large(fault);
    expect(chosen.json.status, chosen.stderr).toBe('closed');
    expect(chosen.json.warnings[0]).toMatch(/failed hold, so the flow set timing.quickRepair to false/);
    expect(chosen.stderr.match(/^(cts|repair): started/gm)).toEqual(
      ['cts', 'repair', 'repair'].map((name) => `${name}: started`),
    );

    const asked = await large({ ...fault, 'timing.quickRepair': true });
    expect(asked.json.violations.map(({ name }) => name)).toContain('hold');
  });

  test('is repaired at every corner from the start if no try can follow, or under constraints of its own', async () => {
    for (const more of [{ adjust: false }, { 'timing.sdc': file('own.sdc', UNCERTAIN) }]) {
      const run = await large(more);
      expect([run.json.status, retries(run), cornersOf(run, 'repair').length]).toEqual(['closed', [], 3]);
    }
  });
});

test('repair of a hopeless clock leaves room for the hold buffers of the inputs', async () => {
  const sdc = file('early.sdc', 'set_input_delay -min -0.35 -clock clk [all_inputs -no_clocks]');
  const run = await flow('product', { to: 'cts', clock: '4GHz', adjust: false, 'timing.sdc': sdc });
  expect(run.json.failure, run.stderr).toBeNull();
  expect(added(run.json, 'repair').hold).toBeGreaterThan(100);
  for (const { holdSlackNs } of run.json.timing) expect(holdSlackNs).toBeGreaterThan(0);
});

test.each(['synth', 'floorplan', 'place'])('--to %s is within 15% of the fmax after the clock tree', async (to) => {
  // The clock is out of reach, so that both are limits.
  const settings = { clock: '3GHz', adjust: false };
  const [early, late] = [await flow('product', { ...settings, to }), await flow('product', { ...settings, to: 'cts' })];
  expect(late.json.status).toBe('violations');
  expect(Math.abs(early.json.fmaxHz / late.json.fmaxHz - 1)).toBeLessThan(0.15);
  expect(early.json.parasitics).toBe(to === 'place' ? 'placement' : 'wire-load');
});

test('a divided clock gets a tree, and reaches its registers when the main clock does', async () => {
  const sdc = 'create_generated_clock -name half -source [get_ports clk] -divide_by 2 [get_pins half_reg/Q]';
  const run = await flow('divided', { to: 'cts', 'timing.sdc': file('half.sdc', sdc), 'checks.equivalence': true });
  expect(run.json.status, run.stderr).toBe('closed');
  expect(run.check('equivalence').status).toBe('passed');
  // The divider's delay alone would put each of the 60 registers out of hold.
  expect(added(run.json, 'repair').hold ?? 0).toBeLessThan(10);
});

describe('a near miss', () => {
  const settings = { clock: '1GHz', to: 'cts' };

  test('is built for a faster clock, and is judged at the one that was asked for', async () => {
    const fault = leaving(0);
    expect((await flow('sum', { ...settings, ...fault, adjust: false })).json.status).toBe('violations');
    const { json } = await flow('sum', { ...settings, ...fault });
    expect(json).toMatchObject({ status: 'closed', clockHz: 1e9, targetClockHz: 1e9 });
    expect(json.warnings[0]).toMatch(/A try reached only 9\d\d.* so the flow set timing.buildClock to 1\.\d+ GHz/);
    expect(json.provenance.command).toContain('timing.buildClock=');
    expect(json.worstPath.capture.edgeNs).toBe(1);
  });

  slowTest('stands, with its own files, if no try closes', async () => {
    const { json, stderr, read } = await flow('sum', { ...settings, ...leaving('$timer::periodNs - 1') });
    expect(stderr.match(/building for/g)).toHaveLength(3);
    expect(json.status).toBe('violations');
    expect(json.provenance.command).not.toContain('buildClock');
    expect(read('cts/constraints.sdc')).toContain('-period 1 ');
  });
});

test('hold is fixed on the short path where a long one has no time for buffers at their endpoint', async () => {
  const sdc = `set_false_path -from [all_inputs -no_clocks]
    set_false_path -to [all_outputs]
    set_clock_uncertainty -hold 0.15 [all_clocks]`;
  const settings = { clock: '700ps', to: 'groute', adjust: false, 'floorplan.utilization': 0.3 };
  settings['timing.sdc'] = file('skewed.sdc', sdc);
  const { timing } = (await flow('meeting', settings)).json;
  expect(Math.min(timing[0].setupSlackNs, ...timing.map(({ holdSlackNs }) => holdSlackNs))).toBeGreaterThan(0);
  const blunt = await flow('meeting', {
    ...settings,
    ...planted('namespace eval optimiser::tune {set SPARING_PASSES 0}'),
  });
  expect(roundsOf(blunt, 'groute')[1].setupSlackNs).toBeLessThan(-0.05);
});

test.each([
  ['three cycles', 'foreach {n check} {3 -setup 2 -hold} {set_multicycle_path $n $check -rise_from clk -to $product}'],
  ['a delay in ps', 'set_units -time ps; set_max_delay 1200 -rise_from [get_clocks clk] -to $product'],
])('an exception from one edge of a clock outlasts the repair of hold: %s', async (_, exception) => {
  const sdc = `set product [get_pins q_reg*/D]
    set_clock_uncertainty -hold 0.15 [all_clocks]
    ${exception}`;
  const probe = `set ends [paths_below tt1p1v max 10 -to [get_pins q_reg*/D]]
    puts "slack [slack_ns [lindex $ends 0]]"`;
  const run = await flow('product', {
    clock: '400ps',
    to: 'groute',
    adjust: false,
    'floorplan.utilization': 0.3,
    'timing.sdc': file('edge.sdc', sdc),
    'hooks.groute.after': file('probe.tcl', probe),
  });
  const log = run.read('groute/groute.log');
  expect(log).toContain('exact hold timing');
  const slackNs = Number(/^slack (\S+)$/m.exec(log)[1]);
  expect(slackNs).toBeGreaterThan(0);
  expect(slackNs).toBeLessThan(1.2);
  expect(slackNs).toBeGreaterThanOrEqual(run.json.timing[0].setupSlackNs - 1e-4);
});

test('a register that repair resizes leaves the timer with the wires of its clock', async () => {
  const resized = `set register [$block findInst {q_reg\\[0\\]}]
    set clock [timer_net [[$register findITerm CK] getNet]]
    puts "clock wire [wire_ff $clock [timer_corner tt1p1v]]"
    foreach cell [list DFF_X2 [cell_of $register]] {
      optimiser::replace_cell $register $cell
      optimiser::estimate_touched
    }
    puts "clock wire [wire_ff $clock [timer_corner tt1p1v]]"`;
  const { read, stderr } = await flow('sum', { to: 'groute', 'hooks.groute.after': file('resized.tcl', resized) });
  const [before, after] = [...read('groute/groute.log').matchAll(/clock wire (\S+)/g)].map(([, ff]) => Number(ff));
  expect(before, stderr).toBeGreaterThan(1);
  expect(after / before).toBeCloseTo(1, 1);
});

test('a fix that rerouting undoes is made again, with margin, by a timer that agrees with a fresh one', async () => {
  const believed = { 'hooks.groute.after': file('slack.tcl', 'puts "believed [worst_slack_ns tt1p1v max]"') };
  const fault = planted(spoiling('$round == 1', -0.01));
  const run = await flow('product', { clock: '1GHz', to: 'groute', adjust: false, ...fault, ...believed });
  expect(roundsOf(run, 'groute')[1].setupTnsNs).toBeLessThan(0);
  expect(run.json.status, run.stderr).toBe('closed');
  expect(run.json.timing[0].setupSlackNs).toBeGreaterThan(0.005);
  expect(Number(/believed (\S+)/.exec(run.read('groute/groute.log'))[1])).toBeCloseTo(
    run.json.timing[0].setupSlackNs,
    5,
  );
});

test("timing.closeAt: all repairs the slow corner, and leaves power at the run's", async () => {
  const easy = (await flow('sum', { to: 'cts' })).json;
  const clock = `${Math.round((1.05 * slow(easy).fmaxHz) / 1e6)}MHz`;
  const all = (await flow('sum', { clock, to: 'cts', 'timing.closeAt': 'all' })).json;
  expect([describeStatus(easy), describeStatus(all)]).toEqual(['closed at tt1p1v', 'closed at all 3 corners']);
  expect([all.worstPath.corner, all.fmaxHz, all.corner.used]).toEqual([slow(all).corner, slow(all).fmaxHz, 'tt1p1v']);
});

test('useful skew closes what no cell repairs, and then hold is met', async () => {
  const settings = { ...planted(NO_SIZING), to: 'groute', adjust: false, 'synth.timingDriven': false };
  Object.assign(settings, { 'timing.ioDelay': '0%', 'timing.closeAt': 'all' });
  const easy = (await flow('meeting', { ...settings, clock: '100MHz' })).json;
  const clock = `${Math.round((1.1 * easy.fmaxHz) / 1e6)}MHz`;
  const late = await flow('meeting', { ...settings, clock, 'checks.equivalence': true });
  expect(describeStatus(late.json), late.stderr).toBe('closed at all 3 corners');
  expect(added(late.json, 'groute').clock).toBeGreaterThan(2);
  expect(late.check('equivalence').status).toBe('passed');
});

test('the profile follows the counted cells, is in the result, and can be forced', async () => {
  const to = process.env.OPSC_PDK_MIRROR ? 'route' : 'cts';
  const [small, large] = [await flow('product', { to }), await flow('product', { to, 'timing.profile': 'large' })];
  const cells = small.json.steps[0].instances;
  expect([small.json.profile, large.json.profile]).toEqual([
    { name: 'small', cells },
    { name: 'large', cells },
  ]);
  expect(large.json.status, large.stderr).toBe('closed');
  expect([small, large].map((run) => run.read('place/place.tcl').includes('-reference_hpwl'))).toEqual([false, true]);
  if (to === 'cts') return;
  const isCoupled = (run) => /^\*CAP\n(\d+ \S+ \S+ *\n)*\d+ \S+ \S+ \S/m.test(run.read('route/typical.spef'));
  expect([small, large].map(isCoupled)).toEqual([true, false]);
});

test('a try that is lost on its global routes is not routed in detail', async () => {
  // The planted fault: the first try's global routing reports a miss of a tenth.
  const lost = `if {[info commands optimiser::close_timing] ne {} && ![file exists ../../first]} {
    close [open ../../first w]
    proc optimiser::keep_round {best last} {metric setupLeftNs [expr {-0.1 * $timer::periodNs}]; return $last}
  }`;
  const { json, stderr } = await decoder({ to: 'route', 'route.postRoutePasses': 0, ...planted(lost) });
  expect(json.warnings[0], stderr).toMatch(/A try at depth \d reached only 818.* design.timingMargin/);
  expect(stderr.match(/^groute: started/gm)).toHaveLength(2);
  expect(stderr.match(/^route: started/gm)).toHaveLength(1);
});

describe.skipIf(!process.env.OPSC_PDK_MIRROR)('after routing (needs OPSC_PDK_MIRROR)', () => {
  const unrepaired = (tcl) => ({
    ...planted(`proc optimiser::size_design args {}\nproc resizer::restructure args {}\n${tcl}`, {
      'openroad/groute.tcl.hbs': UNREPAIRED_GROUTE,
    }),
    to: 'route',
    adjust: false,
    'synth.timingDriven': false,
  });
  const BELIEVED = `rename write_metrics honest_metrics
    proc write_metrics {} {
      if {[info exists optimiser::routed::round]} {
        metric believed [json_list [lmap corner $::corners {worst_slack_ns $corner max}]]
      }
      honest_metrics
    }`;

  test.each(['tracks', 'openroad'])(
    "with the router %s, rounds close setup and hold with margin, and the timer's slacks are a fresh one's",
    async (router) => {
      const settings = { clock: '1.5GHz', 'timing.ioDelay': '0%', 'route.router': router, 'checks.equivalence': true };
      const run = await flow('meeting', { ...unrepaired(BELIEVED), ...settings });
      expect(run.json.failure, run.stderr).toBeNull();
      const { rounds, keptRound, believed } = JSON.parse(run.read('postroute/metrics.json'));
      expect(rounds[0].setupTnsNs, run.stderr).toBeLessThan(0);
      expect([run.json.status, run.check('equivalence').status]).toEqual(['closed', 'passed']);
      expect(keptRound).toBe(rounds.length - 1);
      expect(run.json.timing[0].setupSlackNs).toBeGreaterThan(0.002);
      for (const [at, slackNs] of believed.entries()) expect(slackNs).toBeCloseTo(run.json.timing[at].setupSlackNs, 4);
      const [all, changed] = ['typical', 'changed-typical.grounded'].map(
        (name) => run.read(`postroute/round-${keptRound}/${name}.spef`).match(/D_NET/g).length,
      );
      expect(changed).toBeLessThan(all);
    },
  );

  slowTest('a round that only changes Vt keeps its wires, and its SPEF is what extraction would give', async () => {
    const VT_ONLY =
      'proc optimiser::repair_hold args {return {0 0 Inf}}\nproc optimiser::goal.wireRounds goal {return 0}';
    const settings = { tech: 'asap7', clock: '2.9GHz', 'timing.ioDelay': '0%', 'timing.profile': 'large' };
    const run = await flow('meeting', { ...unrepaired(`${BELIEVED}\n${VT_ONLY}`), ...settings });
    expect(run.json.failure, run.stderr).toBeNull();
    const { rounds, keptRound, believed } = JSON.parse(run.read('postroute/metrics.json'));
    expect([rounds[0].setupTnsNs < 0, rounds[1].setupTnsNs, keptRound], JSON.stringify(rounds)).toEqual([true, 0, 1]);
    expect(run.read('postroute/postroute.log')).not.toMatch(/== (extracting|track pass)/);
    for (const [at, slackNs] of believed.entries()) expect(slackNs).toBeCloseTo(run.json.timing[at].setupSlackNs, 4);

    const rules = /typical (\S+) 1/.exec(run.read('route/route.tcl'))[1];
    const folder = scratch();
    const script = `read_db {${run.file('postroute/design.odb')}}
      define_process_corner -ext_model_index 0 X
      extract_parasitics -ext_model_file ${rules}
      [ord::get_db_block] groundCC 1
      write_spef fresh.spef`;
    await runIn('openroad', folder, script);
    const fresh = fs.readFileSync(path.join(folder, 'fresh.spef'), 'latin1');
    const [first, kept] = ['route', 'postroute'].map((stage) => run.read(`${stage}/typical.spef`));
    const cells = (spef) => spef.match(/:\w+ [IO] \*D \S+/g).sort();
    expect(cells(kept)).not.toEqual(cells(first));
    expect(cells(kept)).toEqual(cells(fresh));
    const loads = (spef) => [...spef.matchAll(/D_NET \S+ (\S+)/g)].map(([, pf]) => 1000 * pf);
    expect(loads(kept)).toEqual(loads(fresh).map((ff) => expect.closeTo(ff, 4)));
  });

  test('the best round is kept', async () => {
    const run = await flow('product', { ...unrepaired(spoiling('$mayChange', -0.05)), 'route.postRoutePasses': 1 });
    const { rounds, keptRound } = JSON.parse(run.read('postroute/metrics.json'));
    expect([rounds[1].setupTnsNs < 0, keptRound, run.json.status], run.stderr).toEqual([true, 0, 'closed']);
    expect(
      fs.readFileSync(run.file('postroute/design.odb')).equals(fs.readFileSync(run.file('route/design.odb'))),
    ).toBe(true);
  });
});
