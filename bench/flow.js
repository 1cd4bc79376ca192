// Times each stage through global routing, beside a baseline measured in the same run: flat synthesis, and then
// OpenROAD's commands where OpenROAD-flow-scripts uses them. That is timing- and routability-driven placement,
// repair_design, clock_tree_synthesis, and repair_timing after the clock tree and again after global routing.
//
//   npm run bench -- [--sizes 32,128,1024] [--baseline-up-to 128] [--clock 1GHz] [--cores 1]
import { subscribe } from 'node:diagnostics_channel';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import '../scripts/build.js';

const { run } = await import('../dist/flow/index.js');

const { values } = parseArgs({
  options: {
    sizes: { type: 'string', default: '32,128,1024' },
    'baseline-up-to': { type: 'string', default: '128' },
    clock: { type: 'string' },
    cores: { type: 'string', default: '1' },
  },
});
const BASELINE = {
  synth: { flatten: true },
  place: { timingDriven: true, routabilityDriven: true },
  cts: { builder: 'openroad' },
  timing: { repair: 'openroad' },
};
const SYNTHESIS = ['elaborate', 'synth', 'remap', 'netlist'];
const LAYOUT = ['floorplan', 'place', 'cts', 'repair', 'groute'];

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const rounded = (value) => (value === null ? null : Number(value.toPrecision(4)));

/** The time for which any tool has run so far. The rest of a run is the flow's overhead. */
const tools = { running: 0, sinceMs: 0, seconds: 0 };
subscribe('child_process', ({ process: child }) => {
  child.once('spawn', () => {
    if (tools.running++ === 0) tools.sinceMs = performance.now();
  });
  child.once('exit', () => {
    if (--tools.running === 0) tools.seconds += (performance.now() - tools.sinceMs) / 1000;
  });
});

async function measure(n, settings) {
  const runsDir = fs.mkdtempSync(path.join(os.tmpdir(), 'opsc-bench-'));
  const design = { name: `opsc-${n}`, architecture: 'paper' };
  const common = {
    design,
    ...(values.clock && { clock: values.clock }),
    to: 'groute',
    backend: 'open',
    executor: { cores: Number(values.cores) },
  };
  const [began, before, toolsBefore] = [performance.now(), process.cpuUsage(), tools.seconds];
  try {
    const result = await run({ ...common, ...settings }, { runsDir });
    if (result.status === 'failed') throw new Error(result.failure.message);
    const { user, system } = process.cpuUsage(before);
    const wallSeconds = (performance.now() - began) / 1000;
    return { result, ownSeconds: (user + system) / 1e6, wallSeconds, toolSeconds: tools.seconds - toolsBefore };
  } finally {
    fs.rmSync(runsDir, { recursive: true, force: true });
  }
}

function summary({ result, ownSeconds, wallSeconds, toolSeconds }) {
  const among = (names) => result.stages.filter(({ name }) => names.includes(name));
  const cpuSeconds = (names) => sum(among(names).map((stage) => stage.cpuSeconds));
  const stages = among([...SYNTHESIS, ...LAYOUT]);
  const seconds = sum(stages.map((stage) => stage.seconds));
  const peakMb = Math.max(...stages.map((stage) => stage.peakMb));
  const figures = {
    'through groute, s': seconds,
    'synthesis CPU, s': cpuSeconds(SYNTHESIS),
    'layout CPU, s': cpuSeconds(LAYOUT),
    'ms/cell': (1000 * seconds) / result.instances,
    'kB/cell': (1024 * peakMb) / result.instances,
    'fmax, MHz': result.fmaxHz / 1e6,
    'hold WNS, ns': Math.min(...result.timing.map(({ holdSlackNs }) => holdSlackNs)),
    'wires, mm': result.wireLengthUm / 1000,
    'cells, mm²': result.cellAreaMm2,
    'power, mW': result.powerW * 1000,
    'no tool running, % of run': 100 * (1 - toolSeconds / wallSeconds),
    'own CPU, % of run': (100 * ownSeconds) / wallSeconds,
  };
  return { status: result.status, ...Object.fromEntries(Object.entries(figures).map(([key, v]) => [key, rounded(v)])) };
}

const summaries = {};
const stageRows = {};
for (const n of values.sizes.split(',').map(Number)) {
  const flows = n <= Number(values['baseline-up-to']) ? { flow: {}, baseline: BASELINE } : { flow: {} };
  for (const [name, settings] of Object.entries(flows)) {
    const label = `${name} ${n}`;
    console.error(`Running ${label}`);
    const measured = await measure(n, settings);
    summaries[label] = summary(measured);
    for (const { name: stage, seconds, cpuSeconds, peakMb } of measured.result.stages) {
      stageRows[stage] = {
        ...stageRows[stage],
        [label]: `${(cpuSeconds ?? seconds).toFixed(1)} s, ${peakMb ?? '–'} MB`,
      };
    }
  }
}
console.log(`${os.cpus()[0].model}, ${values.cores} of ${os.availableParallelism()} cores`);
console.table(stageRows);
console.table(summaries);
