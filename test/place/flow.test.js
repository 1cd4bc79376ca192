// The flow's own placer in whole runs, held to OpenROAD's check of the placement and to OpenROAD's placer.
import path from 'node:path';
import { expect, test } from 'vitest';
import { runsWith } from '../open/support.js';
import { scratch } from '../support/cli.js';
import { slowTest } from '../support/slow.js';

const flow = runsWith({ 'checks.equivalence': false, 'timing.profile': 'large', to: 'place' });
const hook = (tcl) => path.join(scratch({ 'hook.tcl': tcl }), 'hook.tcl');
const JUDGE = `check_placement
  set um 0
  foreach net [$block getNets] {
    if {[$net isSpecial] || [$net getITermCount] < 2} continue
    set um [expr {$um + ([[$net getTermBBox] dx] + [[$net getTermBBox] dy]) / $dbu}]
  }
  puts "span $um"`;
const spanOf = (run) => Number(/^span (\S+)/m.exec(run.read('place/place.log'))[1]);

async function holdToOpenRoad(tech) {
  const settings = { tech, 'hooks.place.after': hook(JUDGE) };
  const [own, theirs] = [await flow(settings), await flow({ ...settings, 'place.patient': true })];
  expect(own.json.failure, own.stderr).toBeNull();
  expect([own, theirs].map(({ json }) => 'placer' in json.provenance.tools)).toEqual([true, false]);
  expect(own.read('place/place.log')).toContain('after swaps');
  expect(spanOf(own)).toBeLessThan(1.05 * spanOf(theirs));
}

test("its placement is legal, and its wires are about as short as OpenROAD's", () => holdToOpenRoad('nangate45'));

for (const tech of process.env.OPSC_PDK_MIRROR ? ['asap7', 'sky130hd', 'ihp-sg13g2'] : []) {
  slowTest(`and so on ${tech}`, () => holdToOpenRoad(tech));
}

test("OpenROAD's placer takes a design with a blockage, and keeps it clear", async () => {
  const block = 'odb::dbBlockage_create $block 0 0 40000 40000';
  const run = await flow({ 'floorplan.utilization': 0.5, 'hooks.place.before': hook(block) });
  expect(run.json.failure, run.stderr).toBeNull();
  expect(run.read('place/place.log')).toMatch(/cannot serve, since it has regions or placement blockages/);
  const registers = (await run.cells()).filter(({ kind }) => kind === 'register');
  expect(registers.length).toBeGreaterThan(100);
  expect(registers.filter(({ x, y }) => x < 19 && y < 19)).toEqual([]);
});
