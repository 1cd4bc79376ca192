// What the flow leaves out or reorders for speed in a routed design changes no figure, and no wire is lost by its name.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { root, scratch } from '../support/cli.js';
import { slowTest } from '../support/slow.js';
import { planted } from './planted.js';
import { runsWith } from './support.js';

// The product lies between two inner registers, and so outside the interface logic.
const RTL = `module product (input clk, input [3:0] a, b, output reg [7:0] p);
  reg [3:0] x, y;
  always @(posedge clk) begin x <= a; y <= b; p <= x * y; end
endmodule
module top (input clk, input [3:0] a, b, output [7:0] q, output thru);
  wire [7:0] p;
  reg [7:0] r;
  reg open;
  product inner (clk, a, b ^ {4{open}}, p);
  always @* if (!clk) open = a[0] & r[1];
  always @(posedge clk) r <= p;
  assign q = r + open;
  assign thru = a[1] ^ r[0];
endmodule`;

const own = runsWith({
  'rtl.top': 'top',
  'rtl.bitsPerCycle': 1,
  'checks.equivalence': false,
  'checks.drc': false,
  clock: '100MHz',
  adjust: false,
});
const flow = (settings) => own({ 'rtl.files': `[${path.join(scratch({ 'top.v': RTL }), 'top.v')}]`, ...settings });
const template = (name) => fs.readFileSync(path.join(root, `tcl-templates/openroad/${name}.tcl.hbs`), 'utf8');
const countOf = (spef) => spef.match(/^\*D_NET /gm).length;

describe.skipIf(!process.env.OPSC_PDK_MIRROR)('on extracted wires (needs OPSC_PDK_MIRROR)', () => {
  test('the registers of a flattened module have their wires, and a run that loses any fails', async () => {
    const probe = 'report_parasitic_annotation -report_unannotated > annotation.rpt';
    const hook = path.join(scratch({ 'probe.tcl': probe }), 'probe.tcl');
    const run = await flow({ to: 'route', 'hooks.timing.after': hook });
    expect(run.json.status, run.stderr).toBe('closed');
    expect(run.read('gates/netlist.v')).toContain('inner/x_reg[0]');
    expect(run.read('timing/annotation.rpt')).toContain('Found 0 partially unannotated drivers');
    const lost = await flow({ to: 'route', ...planted('namespace eval names {proc module_of name {}}') });
    expect(lost.json.failure).toMatchObject({
      stage: 'timing',
      message: expect.stringMatching(/wires do not fit the netlist: (net|instance) inner\/\S+ not found/),
    });
  });

  test("a block's timing model from its interface logic equals that from all of it", async () => {
    const cut = await flow();
    const uncut = template('model').replace(/^interface::keep.*/m, '');
    const whole = await flow({ templates: scratch({ 'openroad/model.tcl.hbs': uncut }) });
    expect(whole.json.status, whole.stderr).toBe('closed');
    const part = countOf(cut.read('model-ss0p95v/interface.spef'));
    expect(part).toBeLessThan(0.7 * countOf(cut.read('postroute/typical.spef')));
    for (const { corner } of cut.json.timing) {
      // The clock's latency is that of the registers that are left, and the flow puts in the area.
      const arcs = (run) =>
        run.read(`model-${corner}/timing.lib`).replace(/_clock_tree_path;[^}]*}[^}]*}|area : .*/g, '');
      for (const type of ['setup_rising', 'rising_edge', 'combinational']) expect(arcs(cut)).toContain(type);
      expect(arcs(cut)).toBe(arcs(whole));
      expect(cut.read(`model-${corner}/facts.json`)).toBe(whole.read(`model-${corner}/facts.json`));
    }
  });

  test('a large design is repaired at every corner, and extracted from the top right', async () => {
    const places = `write_file places.json [json_list [lmap net [$block getNets] {
      if {[$net getFirstOutput] eq "NULL" || [$net get1stBTerm] ne "NULL" || [string match hold_* [$net getName]]} continue
      tcl::mathop::+ {*}[[[$net getFirstOutput] getInst] getLocation]
    }]]`;
    const groute = template('groute').replace('extraction::order_nets', (order) => `${order}\n${places}`);
    const templates = scratch({ 'openroad/groute.tcl.hbs': groute });
    const run = await flow({ to: 'route', 'timing.profile': 'large', 'checks.equivalence': true, templates });
    expect([run.json.status, run.check('equivalence').status], run.stderr).toEqual(['closed', 'passed']);
    const loaded = (stage) => /^define_corners (.*)/m.exec(run.read(`${stage}/libraries.tcl`))[1].match(/\w+/g);
    // Hold can fail at the typical corner though the slow and the fast one pass.
    expect(loaded('postroute')).toEqual(['tt1p1v', 'ff1p25v', 'ss0p95v']);
    expect(loaded('groute')).toEqual(['ss0p95v', 'ff1p25v']);
    expect(JSON.parse(run.read('groute/metrics.json')).rounds).toHaveLength(1);
    const sums = JSON.parse(run.read('groute/places.json'));
    expect(sums.length).toBeGreaterThan(50);
    expect(sums).toEqual(sums.toSorted((a, b) => b - a));
  });

  slowTest("leaving out cuts of the rails' vias adds a little to the IR drop", async () => {
    const settings = { tech: 'asap7', to: 'place', clock: '1GHz', 'floorplan.gridChecks': true };
    const everyCut = template('power').replace('power::check_grid', 'set power::LEAST_RAIL_CUTS 1e9\n$&');
    const templates = scratch({ 'openroad/power.tcl.hbs': everyCut });
    const [thinned, whole] = [await flow(settings), await flow({ ...settings, templates })];
    const ratio = thinned.check('ir-drop').value / whole.check('ir-drop').value;
    expect(ratio).toBeGreaterThan(1);
    expect(ratio).toBeLessThan(1.3);
  });
});
