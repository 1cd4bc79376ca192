// The default decoder through global routing. The tests share one layout.
import fs from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { runsWith } from '../open/support.js';
import { scratch } from '../support/cli.js';

const flow = runsWith({ to: 'groute', 'power.frames': 1000, 'floorplan.gridChecks': true });
const sum = (shares, key) => shares.reduce((total, share) => total + share[key], 0);

/** A template as a user wrote it when the timer's formula gave all power. */
const BY_THE_TIMER = `{{> openroad/start.tcl}}
{{> openroad/parasitics.tcl}}
read_saif -scope {{tcl top}} inputs/activity/activity.saif
report_activity_annotation > annotation.rpt
write_cell_power [sta::find_corner [lindex $corners 0]] {{tcl clockPort}}
{{#each railLayers}}
set_layer_rc -layer {{tcl name}} -resistance {{div ohmPerUm 1000}}
{{/each}}
check_grid
measure_ir_drop {{voltageV}}
write_metrics
{{> openroad/end.tcl}}
`;
const ONLY_THE_NETLIST = `{{> openroad/start.tcl}}
load_design {{from}}
write_verilog netlist.v
write_metrics
{{> openroad/end.tcl}}
`;

let timed, zero;
beforeAll(async () => {
  timed = await flow();
  zero = await flow({ 'power.delays': 'zero' });
}, 900_000);

test('the glitches are what the simulation without delays lacks, and they are in the logic', () => {
  const { json, stderr } = timed;
  expect(json, stderr).toMatchObject({
    status: 'closed',
    activity: { delays: 'timed', method: 'states', coverage: 1 },
  });
  expect(zero.json).toMatchObject({ activity: { delays: 'zero', method: 'states' }, power: { glitchW: null } });
  expect([json, zero.json].map(({ notes }) => /glitches/.test(notes.join()))).toEqual([false, true]);
  const { glitchW } = json.power;
  expect((json.powerW - zero.json.powerW) / glitchW).toBeCloseTo(1, 2);
  expect(glitchW / json.powerW).toBeGreaterThan(0.1);
  for (const shares of [json.cellClasses, json.cellGroups]) expect(sum(shares, 'glitchW') / glitchW).toBeCloseTo(1, 6);
  const shareOf = (name) => json.cellClasses.find((share) => share.name === name).glitchW / glitchW;
  expect(shareOf('combinational')).toBeGreaterThan(0.9);
  expect(Math.abs(shareOf('clock'))).toBeLessThan(0.001);
});

test("without delays it draws an eighth more than by OpenSTA's formula, and the IR drop follows", async () => {
  const templates = scratch({ 'openroad/power.tcl.hbs': BY_THE_TIMER, 'openroad/gates.tcl.hbs': ONLY_THE_NETLIST });
  const timer = await flow({ 'power.delays': 'zero', templates });
  expect(timer.json.activity, timer.stderr).toMatchObject({ method: 'tool', coverage: 1 });
  const ratio = zero.json.powerW / timer.json.powerW;
  console.log(
    'RATIO',
    ratio,
    [timer, zero, timed].map((run) => run.check('ir-drop').value),
    JSON.stringify([timed.json.powerW, timed.json.cellClasses, timed.json.cellGroups]),
  );
  expect(ratio).toBeGreaterThan(1.11);
  expect(ratio).toBeLessThan(1.14);
  const [byTimer, withoutDelays, withDelays] = [timer, zero, timed].map((run) => run.check('ir-drop').value);
  expect(Math.abs(withoutDelays / byTimer / ratio - 1)).toBeLessThan(0.1);
  expect(withDelays).toBeGreaterThan(withoutDelays);
});

test('a netlist that fails with its delays does not close, whatever the timer says', async () => {
  const gates = fs.readFileSync(new URL('../../tcl-templates/openroad/gates.tcl.hbs', import.meta.url), 'utf8');
  const slowed =
    'write_file delays.sdf [string map {"TIMESCALE 1ns" "TIMESCALE 3ns"} [read_file delays.sdf]]\nwrite_metrics';
  const templates = scratch({ 'openroad/gates.tcl.hbs': gates.replace('write_metrics', slowed) });
  const { json, check } = await flow({ templates, 'floorplan.gridChecks': false });
  expect([json.status, json.activity.delays, check('timed-simulation').status]).toEqual([
    'violations',
    'timed',
    'failed',
  ]);
  expect(json.warnings.join()).toMatch(/the netlist fails: out_\S+ is wrong in cycle \d+\. .*ideal clock/);
});
