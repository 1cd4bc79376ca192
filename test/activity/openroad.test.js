import path from 'node:path';
import { expect, test } from 'vitest';
import { powerScript } from '../../flow/activity/stream.js';
import { loadTechnology } from '../../flow/tech/load.js';
import { tclWord } from '../../flow/tools/tcl.js';
import { scratch } from '../support/cli.js';
import { readActivity, ringStimulus, ringVerilog, runScript, simulate, synthesise } from './support.js';

test('OpenROAD takes every pin of its own netlist from the SAIF, whatever the instance is called', async () => {
  const dir = scratch();
  const tech = await loadTechnology('nangate45');
  const { libs } = tech.corners[0];
  await synthesise(dir, tech, 'ring', ringVerilog.replace('\\slice.0 ', '\\slice[0].a:c-d '));
  const load = `${[tech.techLef, ...tech.cellLefs].map((file) => `read_lef ${tclWord(file)}`).join('\n')}
read_liberty ${tclWord(libs[0])}
read_verilog mapped.v
link_design ring
create_clock -period 1 clk
`;
  await runScript('openroad', dir, `${load}write_verilog netlist.v`);
  const { pins } = await simulate(dir, libs, 'ring', powerScript(ringStimulus, 100, 'busy'));
  const log = await runScript(
    'openroad',
    dir,
    `${load}read_saif -scope ring activity.saif
foreach pin [concat [get_pins *] [get_ports *]] { puts "pin [get_full_name $pin] [get_property $pin activity]" }`,
  );
  const written = readActivity(path.join(dir, 'activity.saif'));
  const read = [...log.replaceAll('\\', '').matchAll(/^pin (\S+) (\S+) (\S+) (\S+)$/gm)];
  const annotated = read.filter(([, name]) => written.has(name));
  expect(annotated.length).toBe(written.size);
  expect(written.size).toBe(pins + 30);
  for (const [, name, togglesPerSecond, duty, origin] of annotated) {
    // OpenSTA keeps its own values for tied pins and for the clock ahead of any gate; a gated clock's come from the SAIF.
    if (origin === 'constant') continue;
    expect(origin, name).toMatch(/^(saif|clock)$/);
    expect(Number(togglesPerSecond) * 100e-9).toBeCloseTo(written.get(name).toggles, 1);
    expect(Number(duty)).toBeCloseTo(written.get(name).highPs / 100_000, 2);
  }
});
