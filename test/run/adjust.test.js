// The second try of a decoder that misses, and the delays that it is first scheduled with.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import YAML from 'yaml';
import { relativeSpeeds } from '../../flow/calibrate/speeds.js';
import { redesign } from '../../flow/closure/remedies.js';
import { loadConfig } from '../../flow/config/load.js';
import { flatSettings } from '../../flow/config/settings.js';
import { closingDelays, targetClockHz } from '../../flow/design/delay-model.js';
import { opscDesign } from '../../flow/design/opsc.js';
import { commandFor } from '../../flow/run/provenance.js';
import { loadTechnology, readTechnology } from '../../flow/tech/load.js';
import { cliJson, root, scratch } from '../support/cli.js';
import { slowTest } from '../support/slow.js';

const config = (...set) => loadConfig({ config: false, set });
const FIXED = ['design.name=opsc-128', 'clock=1.2GHz', 'timing.closeAt=corner'];
const depthOf = async (...set) => (await opscDesign(config(...FIXED, ...set))).summary.depth;

test('the schedule counts on the fastest Vt flavour, at the corner where setup has to close', async () => {
  const usual = await depthOf('tech=asap7');
  expect(await depthOf('tech=asap7', 'timing.multiVt=false')).toBeGreaterThan(1.3 * usual);
  const slow = await depthOf('tech=asap7', 'corner=ss0p63v');
  expect(slow).toBeGreaterThan(1.3 * usual);
  expect(await depthOf('tech=asap7', 'timing.closeAt=all')).toBe(slow);
  expect(await depthOf('tech=asap7', 'corner=ff0p77v')).toBeLessThan(usual);
});

test('the default clock is 26 gate delays at the slowest corner that has to close, up to 1.2 GHz', () => {
  const mhz = (tech, ...set) => targetClockHz(readTechnology(tech), config(...set)) / 1e6;
  expect(config().timing.closeAt).toBe('all');
  expect(['asap7', 'nangate45', 'sky130hd', 'ihp-sg13g2'].map((tech) => mhz(tech))).toEqual([1200, 220, 93, 170]);
  expect([mhz('asap7', 'corner=tt0p8v'), mhz('asap7', 'corner=ff0p77v', 'timing.closeAt=corner')]).toEqual([
    1200, 1200,
  ]);
  expect([mhz('nangate45', 'timing.closeAt=corner'), mhz('nangate45', 'clock=2GHz')]).toEqual([730, 2000]);
  // A file that states a clock has it as a limit.
  const stated = (defaultClock) => targetClockHz({ ...readTechnology('nangate45'), defaultClock }, config()) / 1e6;
  expect([stated(125e6), stated(500e6)]).toEqual([125, 220]);
});

test("a technology's gate delay is that of its Liberty", async () => {
  const tech = await loadTechnology('nangate45');
  expect(relativeSpeeds(tech, tech.corners[0]).gateNs).toBe(tech.delayModel.gateNs);
});

test('without a faster Vt the schedule keeps a reserve at the slow corner, which leaves the clock alone', () => {
  const [all, slow] = [[], ['corner=ss0p95v', 'timing.closeAt=corner']].map(
    (set) => closingDelays(readTechnology('nangate45'), config(...set)).delayModel,
  );
  expect(all.xorNs / slow.xorNs).toBeCloseTo(1.1, 9);
  expect(all.gateNs).toBe(slow.gateNs);
});

test('a long decoder is placed more densely, and a command names the utilisation that is not its default', () => {
  expect(config().floorplan.utilization).toBe(0.6);
  expect(config('design.n=256', 'design.k=100').floorplan.utilization).toBe(0.7);
  expect(config('design.n=512', 'design.k=100').floorplan.utilization).toBe(0.8);
  const command = (...set) => commandFor(flatSettings(config('design.n=512', 'design.k=100', ...set)));
  expect(command()).not.toContain('utilization');
  expect(command('floorplan.utilization=60%')).toContain('floorplan.utilization=0.6');
});

test('a near miss for want of room is tried less densely, unless the utilisation is given or the clock hopeless', async () => {
  const next = async (fmaxHz, ...set) => {
    const own = config('rtl.files=a.v', 'rtl.top=a', 'rtl.bitsPerCycle=1', ...set);
    const shortfall = { isCongested: false, isFull: true, buffersPerInput: 0, fmaxHz };
    return (await redesign({ config: own, built: { clockHz: 1e9 } }, shortfall, own))?.setup.config.floorplan
      .utilization;
  };
  expect([await next(9e8), await next(5e8), await next(9e8, 'floorplan.utilization=65%')]).toEqual([
    0.52,
    undefined,
    undefined,
  ]);
});

slowTest('a decoder that misses is tried again deeper, says so, and keeps its first try if told to', async () => {
  // The planted fault: a delay model that takes the gates for far quicker than they are.
  const tech = YAML.parse(fs.readFileSync(path.join(root, 'pdk-configs/nangate45.yaml'), 'utf8'));
  tech.delayModel.corners.tt1p1v = 0.55;
  tech.klayout.layerMap = path.join(root, 'pdk-configs', tech.klayout.layerMap);
  const cwd = scratch({ 'hopeful.yaml': YAML.stringify(tech) });
  const settings = [
    'timing.closeAt=corner',
    'design.n=16',
    'design.k=10',
    'design.adapt=false',
    'power.frames=20',
    'checks.equivalence=false',
  ].flatMap((set) => ['--set', set]);
  const run = (...more) =>
    cliJson(
      ['run', '--backend', 'open', '--tech', 'hopeful.yaml', '--clock', '1.2GHz', '--to', 'cts', ...settings, ...more],
      {
        cwd,
      },
    );

  const adjusted = (await run()).json;
  const kept = (await run('--set', 'adjust=false')).json;
  expect(kept.violations.map(({ name }) => name)).toEqual(['setup']);
  expect(adjusted.status).toBe('closed');
  expect(adjusted.design.depth).toBeGreaterThan(kept.design.depth);
  expect(adjusted.warnings[0]).toMatch(`A try at depth ${kept.design.depth} reached only`);
  expect(adjusted.provenance.command).toContain('design.timingMargin=');
});
