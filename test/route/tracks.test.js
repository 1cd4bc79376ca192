// The flow's own router, held to the layout check, to OpenROAD's checker and to the real rule deck.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readTrackRules } from '../../flow/formats/lef/track-rules.js';
import { drcStage } from '../../flow/open/stages/drc.js';
import { loadTechnology } from '../../flow/tech/load.js';
import { locateTool } from '../../flow/tools/locate.js';
import { runCheck, runIn } from '../open/gds-support.js';
import { startWith } from '../open/planted.js';
import { runsWith } from '../open/support.js';
import { root, scratch } from '../support/cli.js';
import { UNREPAIRED_GROUTE } from './support.js';

const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'opsc-tracks-'));
afterAll(() => fs.rmSync(dir, { recursive: true, force: true }));

function source(name, text) {
  fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
  fs.writeFileSync(path.join(dir, name), text);
  return path.join(dir, name);
}

const PRODUCT = `module top(input clk, input [3:0] a, b, output reg [7:0] q);
  reg [3:0] x, y;
  always @(posedge clk) begin x <= a; y <= b; q <= x * y; end
endmodule`;

const flow = runsWith({
  'rtl.files': `[${source('top.v', PRODUCT)}]`,
  'rtl.top': 'top',
  'rtl.bitsPerCycle': 1,
  'checks.equivalence': false,
  'checks.drc': false,
  clock: '500MHz',
  'timing.closeAt': 'corner',
});

const template = (name) => fs.readFileSync(path.join(root, `tcl-templates/openroad/${name}.tcl.hbs`), 'utf8');
// Extraction rules, and so the repair after routing, come with the mirror.
const needsMirror = test.skipIf(!process.env.OPSC_PDK_MIRROR);

// The planted fault: nothing repairs setup or hold before routing.
source('unrepaired/openroad/groute.tcl.hbs', UNREPAIRED_GROUTE);
source(
  'unrepaired/openroad/start.tcl.hbs',
  startWith('proc optimiser::size_design args {}\nproc resizer::restructure args {}'),
);
const UNREPAIRED = {
  templates: path.join(dir, 'unrepaired'),
  'timing.ioDelay': '0%',
  'synth.timingDriven': false,
  adjust: false,
};

const passed = (run) => run.json.checks.filter(({ status }) => status === 'passed').map(({ name }) => name);

/** By OpenROAD's checker, after some Tcl. Outside its router it crashes on the rule of least area. */
async function openRoadViolations(run, before = '') {
  const folder = scratch();
  const database = ['postroute', 'route'].map((stage) => run.file(`${stage}/design.odb`)).find(fs.existsSync);
  const script = `read_db {${database}}
foreach layer [[ord::get_db_tech] getLayers] {if {[$layer hasArea]} {$layer setArea 0}}
${before}
drt::check_drc_cmd drc.rpt 0 0 0 0 DRC`;
  await runIn('openroad', folder, script);
  return fs.readFileSync(path.join(folder, 'drc.rpt'), 'utf8').split('violation type:').length - 1;
}

test('the rules of line ends are read from plain and from LEF58 statements', () => {
  const lef = `LAYER low TYPE ROUTING ; WIDTH 0.1 ; SPACING 0.1 ; SPACING 0.12 ENDOFLINE 0.11 WITHIN 0.03 ; END low
LAYER cut TYPE CUT ; SPACING 0.15 ; END cut
LAYER high TYPE ROUTING ; WIDTH 0.1 ; SPACING 0.1 ;
  PROPERTY LEF58_SPACING "SPACING 0.11 ENDOFLINE 0.2 WITHIN 0.13 ENDTOEND 0.17 PARALLELEDGE 0.5 WITHIN 0.6 ;" ;
  PROPERTY LEF58_EOLKEEPOUT "EOLKEEPOUT 0.2 EXTENSION 0.3 0.05 0.19 ;" ;
  PROPERTY LEF58_CORNERSPACING "CORNERSPACING CONVEXCORNER WIDTH 0 SPACING 0.12 ;" ;
END high
`;
  const extra = { low: 'SPACING 0.125 ENDOFLINE 0.11 WITHIN 0.04' };
  const [low, high] = readTrackRules(path.join(scratch({ 'tech.lef': lef }), 'tech.lef'), extra);
  expect(low).toEqual({
    layer: 'low',
    spacingUm: 0.1,
    endGapUm: 0.125,
    facingSideUm: 0.04,
    facingGapUm: 0.125,
    staggerSideUm: 0,
    staggerUm: 0,
    cutSpacingUm: 0.15,
  });
  expect(high).toEqual({
    layer: 'high',
    spacingUm: 0.1,
    endGapUm: 0.19,
    facingSideUm: 0.13,
    facingGapUm: 0.17,
    staggerSideUm: 0.05,
    staggerUm: 0.3,
    cutSpacingUm: 0,
  });
});

describe('on nangate45', () => {
  let run;
  beforeAll(async () => {
    run = await flow();
  });

  test("it routes by default, and the layout check and OpenROAD's checker pass its wires", async () => {
    expect(run.json.status, run.stderr).toBe('closed');
    expect(run.read('route/route.log')).toContain('routed 0');
    expect(run.read('route/route.log')).not.toContain('== routing pass');
    expect(await openRoadViolations(run)).toBe(0);
    expect(passed(run)).toEqual(expect.arrayContaining(['routing', 'lvs', 'geometry']));
    expect(run.json.provenance.tools['track-router']).toMatch(/^[0-9a-f]{12}$/);
  });

  test("its wires are about as long as the global router's estimate, or shorter", () => {
    const estimateUm = Number(/Total wirelength: (\d+) um/.exec(run.read('groute/groute.log'))[1]);
    expect(run.json.wireLengthUm / estimateUm).toBeGreaterThan(0.4);
    expect(run.json.wireLengthUm / estimateUm).toBeLessThan(1.05);
  });

  test("a wire that is laid too near another fails the run, though the router's own count is 0", async () => {
    // A blockage on the next half track, beside the first long wire of metal3.
    const hook = `write_def hook.def
regexp {metal3 \\( (\\d+) (\\d+) \\) \\( (\\d+) \\* \\)} [read_file hook.def] - from y to
odb::dbObstruction_create $block [[ord::get_db_tech] findLayer metal3] $from [expr {$y + 100}] $to [expr {$y + 240}]`;
    const planted = await flow({ 'hooks.route.after': source('near.tcl', hook), to: 'route' });
    expect(JSON.parse(planted.read('route/metrics.json')).drcViolations).toBe(0);
    expect(planted.check('routing').note).toMatch(/^metal3 too near an obstruction: at .* on net /);
    expect(planted.check('routing').status).toBe('failed');
    expect(planted.json.status).toBe('violations');
  });

  test.each(['tracks', 'openroad'])(
    'a net that the %s router has left without a wire fails by name',
    async (router) => {
      const hook = source('open.tcl', 'odb::dbWire_destroy [[[ord::get_db_block] findNet {a[2]}] getWire]');
      const open = await flow({ 'hooks.route.after': hook, 'route.router': router, to: 'route' });
      expect([open.exitCode, open.json.status], open.stderr).toEqual([1, 'violations']);
      expect(open.check('routing')).toMatchObject({ status: 'failed', value: 1 });
      expect(open.json.violations.find(({ name }) => name === 'routing').message).toContain('net a[2] has no wire');
    },
  );

  test('a wire that stops short of its pin fails a run that has no GDS', async () => {
    const hook = `set pin [lindex [[[ord::get_db_block] findBTerm {a[2]}] getBPins] 0]
set box [lindex [$pin getBoxes] 0]
set place [list [$box getTechLayer] [expr {[$box xMin] - 4000}] [expr {[$box yMin] - 4000}] [expr {[$box xMax] - 4000}] [expr {[$box yMax] - 4000}]]
odb::dbBox_destroy $box
odb::dbBox_create $pin {*}$place`;
    const open = await flow({ 'hooks.route.after': source('moved.tcl', hook), to: 'route', adjust: false });
    expect(open.check('routing'), open.stderr).toMatchObject({
      status: 'failed',
      note: expect.stringContaining('open: net a[2]'),
    });
  });

  test("a net with a rule of its own goes to OpenROAD's router, and the run says so", async () => {
    const hook = 'create_ndr -name wide -width {metal3 0.14}\nassign_ndr -net clk -ndr wide';
    const other = await flow({ 'hooks.route.before': source('ndr.tcl', hook), to: 'route' });
    expect(other.json.warnings.join()).toMatch(/track router cannot serve, since net clk has a rule of its own/);
    expect(other.read('route/route.log')).toContain('== routing pass 1');
    expect(other.json.status, other.stderr).toBe('closed');
  });

  test("where it gives up, OpenROAD's router takes its place", async () => {
    source('hasty/openroad/routing.tcl.hbs', `set tracks::MOST_PASSES 1\n${template('routing')}`);
    const hasty = await flow({ templates: path.join(dir, 'hasty'), 'floorplan.utilization': '75%', to: 'route' });
    expect(hasty.json.warnings.join()).toMatch(/track router left \d+ violations/);
    expect(hasty.json.drcViolations).toBe(0);
  });

  needsMirror('registers that their data cannot reach in time get a later clock, and keep their function', async () => {
    const late = await flow({ ...UNREPAIRED, clock: '1.5GHz', 'checks.equivalence': true, to: 'route' });
    expect(JSON.parse(late.read('postroute/metrics.json')).rounds[0].setupTnsNs).toBeLessThan(-0.05);
    expect(late.json.status, late.stderr).toBe('closed');
    const { added } = late.json.steps.find(({ stage }) => stage === 'postroute');
    expect(added.clock).toBeGreaterThan(2);
    expect(added.setup ?? 0).toBe(0);
    expect(late.json.clockTree.skewNs).toBeGreaterThan(0.04);
    expect(passed(late)).toContain('equivalence');
  });

  needsMirror('it routes the diodes of antenna repair too', async () => {
    const tech = await loadTechnology('nangate45');
    const rule = '$&\n  ANTENNADIFFAREARATIO PWL ( ( 0 2 ) ( 0.001 2 ) ( 0.002 9000 ) ( 1 9000 ) ) ;';
    source('antenna.lef', fs.readFileSync(tech.techLef, 'latin1').replace(/^LAYER metal3\s+TYPE ROUTING ;/m, rule));
    const cells = fs.readFileSync(tech.cellLefs[0], 'latin1');
    source('diode.lef', cells.replace(/(MACRO ANTENNA_X1\s+CLASS core)([\s\S]*?ANTENNA)GATE/, '$1 ANTENNACELL$2DIFF'));
    const file = `{ schema: 1, extends: nangate45, name: antennas, techLef: antenna.lef, cellLefs: [diode.lef],
      cells: { antennaDiode: ANTENNA_X1 } }`;
    const repaired = await flow({ tech: source('antennas.yaml', file) });
    expect(repaired.read('finish/design.def')).toMatch(/ ANTENNA_X1 /);
    expect(repaired.read('route/route.log')).not.toContain('== routing pass');
    expect(passed(repaired), repaired.stderr).toEqual(
      expect.arrayContaining(['routing', 'antenna', 'lvs', 'geometry']),
    );
  });

  needsMirror('grounding the coupling in the SPEF changes no slack', async () => {
    const grounded = await flow({ 'route.keepCoupling': false, to: 'route' });
    const coupling = /^\d+ \S+:\S+ \S+:\S+ \S+\n(?=[\s\S]*?^\*RES)/m;
    const capacitors = (each) =>
      [...each.read('route/typical.spef').matchAll(/^\*CAP$([\s\S]*?^\*RES)/gm)].map(([, text]) => text);
    expect(capacitors(run).some((text) => coupling.test(text))).toBe(true);
    expect(capacitors(grounded).some((text) => coupling.test(text))).toBe(false);
    for (const [at, corner] of run.json.timing.entries()) {
      expect(grounded.json.timing[at].setupSlackNs).toBeCloseTo(corner.setupSlackNs, 4);
      expect(grounded.json.timing[at].holdSlackNs).toBeCloseTo(corner.holdSlackNs, 4);
    }
  });
});

describe.skipIf(!process.env.OPSC_PDK_MIRROR)('on asap7, with setup and hold left to the repair after routing', () => {
  let run;
  beforeAll(async () => {
    run = await flow({
      ...UNREPAIRED,
      tech: 'asap7',
      clock: '2.3GHz',
      'hooks.route.after': source('first.tcl', 'write_def first.def'),
    });
  });

  test('the amended wires close, and pass the checkers with their rules of line ends and cuts', () => {
    expect(JSON.parse(run.read('postroute/metrics.json')).rounds[0].holdTnsNs).toBeLessThan(0);
    expect(run.json.status, run.stderr).toBe('closed');
    expect(passed(run)).toEqual(expect.arrayContaining(['routing', 'lvs', 'geometry']));
  });

  test('a round is routed once, and before the design is loaded to take its wires', () => {
    const [round] = /^== describing[\s\S]*?^== reading the wires/m.exec(run.read('postroute/postroute.log'));
    expect(round.match(/^== describing/gm)).toHaveLength(1);
    expect(round).toMatch(/^== track pass[\s\S]*^== loading/m);
  });

  test.skipIf(!process.env.OPSC_TEST_DECKS)('the real deck, from OPSC_TEST_DECKS, finds nothing of ours', async () => {
    const tech = await loadTechnology('asap7');
    const [deck] = globSync('**/asap7.lydrc', { cwd: process.env.OPSC_TEST_DECKS, absolute: true });
    const config = { tools: {}, checks: { drc: true } };
    const plan = { tech: { ...tech, drc: { ...tech.drc, deck } }, design: { top: 'top', expectedCells: 200 }, config };
    const folder = scratch({ 'inputs/gds/contents.json': run.read('gds/contents.json') });
    fs.copyFileSync(run.file('gds/design.gds'), path.join(folder, 'inputs/gds/design.gds'));
    const found = await runCheck(await drcStage(plan, await locateTool('klayout')), folder);
    expect(found, found.report).toMatchObject({ ours: 0, seen: { share: 1 } });
  });

  test("OpenROAD's checker passes them too, with the keep-outs' reach rounded up to the next track", async () => {
    const roundUp = `foreach name {M4 M5 M6 M7} {
  foreach rule [[[ord::get_db_tech] findLayer $name] getTechLayerEolKeepOutRules] {$rule setSideExt [expr {[$rule getSideExt] + 1}]}
}`;
    expect(await openRoadViolations(run, roundUp)).toBe(0);
  });

  test('the cones that are short of slack get a faster Vt, and the rest keep theirs', () => {
    const count = (file, flavours) => run.read(file).match(new RegExp(`_ASAP7_75t_(${flavours}) `, 'g'))?.length ?? 0;
    expect(run.read('postroute/postroute.log')).toMatch(/faster Vt, pass 1: [1-9]\d* cells/);
    expect(count('finish/design.def', 'L|SL') - count('route/first.def', 'L|SL')).toBeGreaterThan(10);
    expect(run.read('finish/design.def')).toMatch(/ (N?AND|X?N?OR)\w+_ASAP7_75t_R /);
  });

  test('most vias stay where they were', () => {
    const vias = (file) => run.read(file).match(/\( \d+ \d+ \) VIA\d\d/g);
    const last = new Set(vias('finish/design.def'));
    const first = vias('route/first.def');
    expect(first.filter((via) => last.has(via)).length / first.length).toBeGreaterThan(0.9);
    expect(last.size).toBeGreaterThan(first.length);
  });
});
