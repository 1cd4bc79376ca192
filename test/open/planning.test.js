// The optimiser's planning, in tclsh alone: trees, sizing, the loop's rounds and the search for fmax.
import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { PROCEDURE_FILES, withUsed } from '../../flow/open/openroad/procedures.js';
import { tclWord } from '../../flow/tools/tcl.js';

// A made-up library in round figures: kind, area, input fF, load limit fF, delay ns, ns/fF, transition ns, ns/fF.
const LIBRARY = `
array set cell::models {
  B1 {buffer 1 1 60 0.02 0.002 0.01 0.004}
  B2 {buffer 2 2 120 0.02 0.001 0.01 0.002}
  B4 {buffer 4 4 240 0.02 0.0005 0.01 0.001}
  N1 {logic 1 1 60 0.01 0.004 0.01 0.008}
  N2 {logic 2 2 120 0.01 0.002 0.01 0.004}
  N8 {logic 8 8 480 0.01 0.0005 0.01 0.001}
  N1F {logic 1 1 60 0.008 0.003 0.01 0.008}
  G {gate 5 2 60 0.08 0.002 0.01 0.004}
}
array set cell::sizes {N1 {N2 N8}}
array set cell::faster {N1 N1F}
set wire {kohmPerUm 0.002 ffPerUm 0.1}
array set library [list buffers {B1 B2 B4} clockBuffers {B1 B2 B4} bufferNs 0.02 slewNs 0.1 signalWire $wire clockWire $wire]
set optimiser::style [dict create buffers {B1 B2 B4} slewNs 0.1 fanout 32 {*}$wire]
proc optimiser::pins {points} {lmap point $points {node.new {*}$point 1.0 0 pin p[incr ::count] {}}}
proc optimiser::node_json {node} {
  json_object [list x [node.x $node] y [node.y $node] kind [json_string [node.kind $node]] \\
    what [json_string [node.what $node]] children [json_list [lmap child [node.children $node] {node_json $child}]]]
}`;

/** Runs a script after the planning procedures, and reads its value as JSON. */
function planned(script) {
  const files = withUsed(['report', 'loop-plan', 'clock-plan', 'fix-plan', 'fmax-plan']);
  const sources = files.map((name) => `source ${tclWord(PROCEDURE_FILES.get(name))}`);
  const input = `if {[catch {${sources.join('\n')}\n${LIBRARY}\nnamespace eval optimiser {${script}\n}} value]} {puts stderr $errorInfo; exit 1}\nputs $value\n`;
  return JSON.parse(execFileSync('tclsh', { input, encoding: 'utf8' }));
}

const grid = (side, pitchUm, x = 0) =>
  Array.from({ length: side * side }, (_, at) => [
    x + (at % side) * pitchUm + 0.5,
    Math.floor(at / side) * pitchUm + 0.5,
  ]);
const walk = (node) => [node, ...node.children.flatMap(walk)];
const leaves = (nodes) => nodes.flatMap(walk).filter(({ kind }) => kind === 'pin');

const INPUT_FF = { B1: 1, B2: 2, B4: 4 };
const NS_PER_FF = { B1: 0.002, B2: 0.001, B4: 0.0005 };
const inputFf = ({ kind, what }) => ({ pin: 1, gate: 2, buffer: INPUT_FF[what] })[kind];

/** A load worked out apart from the planner: the pins, and the half-perimeter, which no wire can be shorter than. */
function leastLoadFf(node) {
  const span = (key) => {
    const values = [node, ...node.children].map((each) => each[key]);
    return Math.max(...values) - Math.min(...values);
  };
  return node.children.reduce((sum, child) => sum + inputFf(child), 0.1 * (span('x') + span('y')));
}

function arrivalsNs(node, atNs = 0) {
  if (node.kind === 'pin') return [atNs];
  const ownNs =
    node.kind === 'gate' ? 0.08 + 0.002 * leastLoadFf(node) : 0.02 + NS_PER_FF[node.what] * leastLoadFf(node);
  return node.children.flatMap((child) => arrivalsNs(child, atNs + ownNs));
}

describe.skipIf(spawnSync('tclsh', { input: '' }).status !== 0)('planning (needs tclsh)', () => {
  const fanout = (points) =>
    planned(`json_list [lmap node [plan_fanout $style N1 {0.0 0.0} [pins ${tclWord(points)}]] {node_json $node}]`);

  test('a light net gets no buffer', () => {
    expect(fanout(grid(2, 1)).map(({ kind }) => kind)).toEqual(['pin', 'pin', 'pin', 'pin']);
  });

  test('a wide net reaches each pin once, and no buffer passes its fanout or its transition', () => {
    const tree = fanout(grid(20, 8));
    expect(new Set(leaves(tree).map(({ what }) => what)).size).toBe(400);
    expect(leaves(tree)).toHaveLength(400);
    for (const node of tree.flatMap(walk).filter(({ kind }) => kind === 'buffer')) {
      expect(node.children.length).toBeLessThanOrEqual(32);
      expect(0.01 + 2 * NS_PER_FF[node.what] * leastLoadFf(node)).toBeLessThanOrEqual(0.1);
    }
  });

  test('a long wire gets repeaters in order, and twice the length about twice as many', () => {
    const [near, far] = [2000.5, 4000.5].map((x) => walk(fanout([[x, 0.5]])[0]));
    expect(far.map(({ x }) => x)).toEqual(far.map(({ x }) => x).toSorted((a, b) => a - b));
    expect(far.length / near.length).toBeGreaterThan(1.5);
    expect(far.length / near.length).toBeLessThan(2.2);
  });

  test('registers behind a clock gate get the clock when the others do', () => {
    const tree = planned(`
      set style [clock_style 2.5]
      set below [plan_branches $style G [pins ${tclWord(grid(8, 3, 100))}] {}]
      set gate [driver_node $style [centre $below] $below gate g G]
      node_json [plan_trunk $style B1 {0.0 0.0} [plan_branches $style B1 [pins ${tclWord(grid(10, 3))}] [list $gate]]]`);
    const arrivals = arrivalsNs(tree);
    expect(arrivals).toHaveLength(164);
    // The gate alone takes 0.08 ns, and the quickest buffer 0.02 ns.
    expect(Math.max(...arrivals) - Math.min(...arrivals)).toBeLessThan(0.025);
  });

  test('other cells for the trunk drive no register', () => {
    const tree = planned(`
      set cell::models(T4) {buffer 4 4 240 0.01 0.0003 0.01 0.0006}
      set style [clock_style 2.5 {buffers T4 padding T4}]
      node_json [plan_trunk $style B1 {0.0 0.0} [plan_branches $style B1 [pins ${tclWord(grid(30, 8))}] {}]]`);
    const buffers = walk(tree).filter(({ kind }) => kind === 'buffer');
    const drivesRegister = ({ children }) => children.some(({ kind }) => kind === 'pin');
    expect(leaves([tree])).toHaveLength(900);
    expect(buffers.filter(drivesRegister).filter(({ what }) => what === 'T4')).toEqual([]);
    expect(new Set(buffers.filter((node) => !drivesRegister(node)).map(({ what }) => what))).toEqual(new Set(['T4']));
  });

  const fixes = (step, before = '{}') =>
    planned(`json_object [concat {*}[lmap fix [fixes_of [step.new ${step}] ${before}] {
      list "[fix.kind $fix] [fix.cell $fix]" [fix.gainNs $fix]
    }]]`);

  test('each fix gains what the lines of its cells say', () => {
    const gains = fixes('n N1 i 20.0 l 0 0', 'B1');
    expect(Object.keys(gains)).toEqual(['swap N1F', 'resize N2', 'buffer B4']);
    expect(gains['buffer B4']).toBeCloseTo(1.35 * (0.004 * (20 - 4) - 0.0005 * 20) - 0.02, 9);
    expect(gains['swap N1F']).toBeCloseTo(0.002 + 1.35 * 0.001 * 20, 9);
    expect(gains['resize N2']).toBeCloseTo(1.35 * (0.002 * 20 - 0.002 * 1), 9);
  });

  test('a net with a port gets no buffer at its driver, an input no resize, and only a slow wire a repeater', () => {
    expect(Object.keys(fixes('n N1 i 20.0 l 0 1'))).toEqual(['swap N1F', 'resize N2']);
    expect(Object.keys(fixes('n N1 {} 20.0 l 0.001 1'))).toEqual([]);
    expect(Object.keys(fixes('n N1 {} 20.0 l 0.1 1'))).toEqual([expect.stringMatching(/^repeat/)]);
  });

  test('paths get only the fixes they need, the largest first, and share those on a common net', () => {
    const chosen = (lacks) =>
      planned(`
        set steps [lmap {net ff} {a 10.0 b 40.0 c 20.0} {step.new $net N1 i$net $ff l 0 1}]
        set paths [lmap lack ${tclWord(lacks)} {path.new $lack $steps}]
        json_list [lmap {step fix} [choose_fixes $paths] {json_string [step.net $step]}]`);
    expect([chosen([0.05]), chosen([0.05, 0.05]), chosen([0.05, 0.11]), chosen([9])]).toEqual([
      ['b'],
      ['b'],
      ['b', 'c'],
      ['b', 'c', 'a'],
    ]);
  });

  // A round's routing violations, overloaded nets, hold TNS, setup TNS, setup slack and, if it has one, thin hold.
  const rounds = (list) =>
    `[list ${list.map((faults) => `[faults.new ${[...faults, 'Inf'].slice(0, 6).join(' ')}]`).join(' ')}]`;
  const missing = (tns) => [0, 0, 0, tns, tns];

  test('the best round has sound wires, then no fault that a slower clock leaves, then the most slack', () => {
    const best = (...list) => planned(`best_round ${rounds(list)}`);
    expect(best(missing(-0.5), missing(-0.1), missing(-0.2))).toBe(1);
    expect(best(missing(-0.5), [1, 0, 0, 0, 0.01])).toBe(0);
    expect(best([0, 0, -0.001, 0, 0.01], missing(-0.1), [0, 1, 0, 0, 0.01])).toBe(1);
    expect(best([0, 0, 0, 0, 0.001], [0, 0, 0, 0, 0.01], [0, 0, 0, 0, 0.01])).toBe(1);
  });

  test('a round that gives hold its margin is kept, unless setup then has less of its own', () => {
    // A thirtieth of the hold margin is worth a thirtieth of the setup margin.
    const thin = [0, 0, 0, 0, 0.015, '[thin_hold 0.01 0.3 0.015]'];
    const best = (setupSlack) => planned(`best_round ${rounds([thin, [0, 0, 0, 0, setupSlack]])}`);
    expect([best(0.0006), best(0.0004)]).toEqual([1, 0]);
    expect(planned('json_list [lmap slack {-1 0.07 0.08} {expr {[thin_hold $slack 0.3 0.015] < 1}}]')).toEqual([
      0, 1, 0,
    ]);
  });

  test('rounds go on while they gain, and only the first ones are spent on margin', () => {
    const stalls = (...tns) => planned(`has_stalled ${rounds(tns.map(missing))}`);
    expect([stalls(-0.5, -0.6, -0.6), stalls(-0.5, -0.6, -0.6, -0.1), stalls(-0.5, -0.6, -0.6, -0.49)]).toEqual([
      0, 0, 1,
    ]);
    expect(planned('json_list [lmap round {1 2 3} {lindex [aim_of $round 2] 1}]')).toEqual([0.5, 0.25, 0]);
  });

  /** `slack` is a Tcl expression in the period `$t`. */
  const search = (slack, periodNs) =>
    planned(`
      set ::tries 0
      proc ::slack {t} {incr ::tries; expr {${slack}}}
      set found [fmax::search_period_ns slack ${periodNs.toFixed(3)} [slack ${periodNs.toFixed(3)}]]
      json_list [list $found [expr {$::tries - 1}]]`);

  test.each([
    ['a whole cycle', '$t - 1.3', 1.3, 1],
    ['a port, whose delay is a fifth of the period', '0.8 * $t - 0.6', 0.75, 3],
    ['opposite edges', '$t / 2 - 0.4', 0.8, 3],
    ['four cycles', '4 * $t - 0.7', 0.175, 4],
    ['paths of several kinds', 'min($t - 0.9, 0.8 * $t - 0.76, 4 * $t - 3)', 0.95, 5],
    ['a second clock with little to spare', 'min($t - 0.4, 0.001)', 0.4, 20],
    ['a latch whose slack jumps at zero', '$t < 1.115 ? $t - 1.115 : $t / 2 - 0.255', 1.115, 6],
    ['a jump before the failing line ends', '$t < 1.1 ? $t - 1.2 : $t - 0.9', 1.1, 20],
  ])('fmax is found from either side for %s', (_, slack, periodNs, mostTries) => {
    for (const startNs of [0.5, 2]) {
      const [foundNs, tries] = search(slack, startNs);
      expect(foundNs).toBeCloseTo(periodNs, 3);
      expect(foundNs).toBeGreaterThan(periodNs - 1e-9);
      expect(tries).toBeLessThanOrEqual(mostTries);
    }
  });

  test.each([
    ['another clock fails', 'min($t - 1, -0.2)'],
    ['no path depends on the clock', '0.3'],
  ])('there is no fmax when %s', (_, slack) => {
    expect(search(slack, 2)[0]).toBeNull();
  });
});
