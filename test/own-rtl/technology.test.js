import fs from 'node:fs';
import { expect, test } from 'vitest';
import { loadTechnology } from '../../flow/tech/load.js';
import { project, upTo } from './support.js';

test('a technology can end its rows with a cell of its own, and take its tracks from the LEF', async () => {
  const tech = {
    schema: 1,
    extends: 'nangate45',
    name: 'bare',
    cells: { endcap: 'FILLCELL_X2' },
    routing: { layers: [{ name: 'metal3', pitchUm: [0.2, 0.2] }] },
  };
  const hook = `set block [ord::get_db_block]
set out [open found.txt w]
puts $out [llength [$block getRows]]
puts $out [llength [lsearch -all [lmap inst [$block getInsts] {[$inst getMaster] getName}] FILLCELL_X2]]
foreach layer {metal3 metal7} {
  lassign [[$block findTrackGrid [[ord::get_db_tech] findLayer $layer]] getGridY] first second
  puts $out [expr {double($second - $first) / [$block getDbUnitsPerMicron]}]
}
close $out`;
  const top = 'module top (input clk, d, output reg q); always @(posedge clk) q <= d; endmodule';
  const dir = project(
    { 'top.v': top, 'tech.yaml': JSON.stringify(tech), 'h.tcl': hook },
    { tech: 'tech.yaml', to: 'floorplan', hooks: { floorplan: { after: 'h.tcl' } } },
  );
  const [rows, caps, given, fromLef] = (await upTo('floorplan', dir))
    .read('floorplan', 'found.txt')
    .split('\n')
    .map(Number);
  const lef = fs.readFileSync((await loadTechnology('nangate45')).techLef, 'utf8');
  expect({ caps, given, fromLef }).toEqual({
    caps: 2 * rows,
    given: 0.2,
    fromLef: Number(/LAYER metal7\s[\s\S]*?PITCH\s+([\d.]+)/.exec(lef)[1]),
  });
});
