import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { powerScript } from '../../flow/activity/stream.js';
import { readDump } from '../../flow/activity/vcd.js';
import { loadTechnology } from '../../flow/tech/load.js';
import { scratch } from '../support/cli.js';
import { hasIcarus, playInIcarus } from './icarus.js';
import { firstFlavour, readActivity, ringStimulus, ringVerilog, runScript, simulate, synthesise } from './support.js';

const FRAMES = 200;

/** Yosys's reading of the same Liberty files, and the clock gate, whose state table Yosys does not read. */
async function writeCellModels(dir, tech) {
  const { cell, clock, enable, output, tieLow } = tech.cells.clockGate;
  const used = new Set(fs.readFileSync(path.join(dir, 'netlist.v'), 'utf8').match(/(?<=^ {2})\w+(?= \S+ +\($)/gm));
  used.delete(cell);
  const reads = firstFlavour(tech).map((file) => `read_liberty -ignore_miss_func -ignore_miss_data_latch "${file}"`);
  await runScript(
    'yosys',
    dir,
    `${reads.join('\n')}\nselect ${[...used].join(' ')}\nwrite_verilog -selected cells.v\n`,
  );
  fs.appendFileSync(
    path.join(dir, 'cells.v'),
    `module ${cell} (input ${[clock, enable, ...tieLow].join(', ')}, output ${output});
  reg open;
  always @* if (!${clock}) open = ${[enable, ...tieLow].join(' | ')};
  assign ${output} = ${clock} & open;
endmodule
`,
  );
}

/** Toggles and high time of each variable over the dump's first `halfCycles`, from the value it starts with. */
function countDump(file, halfCycles) {
  const { scopes, steps } = readDump(file);
  const [start, ...later] = steps;
  const counts = new Map([...start.values].map(([code, value]) => [code, { value, toggles: 0, highPs: 0 }]));
  for (const { values } of later.slice(0, halfCycles)) {
    for (const [code, count] of counts) {
      const value = values.get(code) ?? count.value;
      count.toggles += Number(value !== count.value);
      count.highPs += value === '1' ? 500 : 0;
      count.value = value;
    }
  }
  return (instance, pin) => {
    const { toggles, highPs } = counts.get(scopes.get(`tb.dut.${instance}`).find(({ name }) => name === pin).code);
    return { toggles, highPs };
  };
}

for (const name of ['nangate45', 'asap7', 'sky130hd', 'ihp-sg13g2']) {
  describe.skipIf(!hasIcarus || (name !== 'nangate45' && !process.env.OPSC_PDK_MIRROR))(name, () => {
    test('every pin has the toggles and high time that Icarus finds', async () => {
      const dir = scratch();
      const tech = await loadTechnology(name);
      await synthesise(dir, tech, 'ring', ringVerilog);
      const script = [...powerScript(ringStimulus, FRAMES, 'busy')];
      const summary = await simulate(dir, firstFlavour(tech), 'ring', script);
      await writeCellModels(dir, tech);
      await playInIcarus(dir, ['netlist.v', 'cells.v'], script, { fromCount: true });

      const reference = countDump(path.join(dir, 'dump.vcd'), 2 * FRAMES);
      const pins = [...readActivity(path.join(dir, 'activity.saif'))].filter(([pin]) => pin.includes('/'));
      expect(summary).toMatchObject({ cycles: FRAMES, pins: pins.length });
      expect(pins.filter(([, { toggles }]) => toggles > 0).length).toBeGreaterThan(400);
      expect(pins).toEqual(pins.map(([pin]) => [pin, reference(...pin.split('/'))]));
    });
  });
}
