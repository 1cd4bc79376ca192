// The flow's targets for speed. Each run starts with an empty cache, and its CPU time is that of the whole command.
//
//   node bench/speed.js --base DIR    (64,53) to GDS, against the built checkout of commit 8a0c008 in DIR
//   node bench/speed.js --first       opsc-1024 on asap7 to cts
//   node bench/speed.js --full        that, and then opsc-1024 and opsc-128 to GDS, in over an hour
//
// With --keep DIR the runs stay in that folder, to be looked into or recorded.
// It exits with 1 if a target is missed, but not for an aim.
// Install the tools and technologies first, or the first run pays for that.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { execa } from 'execa';
import '../scripts/build.js';

const here = fileURLToPath(new URL('..', import.meta.url));
const { values } = parseArgs({
  options: {
    base: { type: 'string' },
    first: { type: 'boolean' },
    full: { type: 'boolean' },
    keep: { type: 'string' },
    cores: { type: 'string', default: String(Math.min(2, os.availableParallelism())) },
  },
});
if (!values.base && !values.first && !values.full) throw new Error('Give --base DIR, --first or --full.');
if (values.keep) fs.mkdirSync(values.keep, { recursive: true });

async function measure(checkout, args) {
  console.error(`Running ${args} in ${checkout}`);
  const cwd = fs.mkdtempSync(path.resolve(values.keep ?? os.tmpdir(), 'opsc-bench-'));
  const main = path.resolve(checkout, 'dist/flow/cli/main.js');
  const limit = Number(values.cores) === os.availableParallelism() ? [] : ['--set', `executor.cores=${values.cores}`];
  const command = [process.execPath, main, 'run', ...args.split(' '), ...limit];
  try {
    // The second line that the shell's times prints is its children's.
    const { stdout, durationMs } = await execa('sh', ['-c', '"$@" --json >result.json; times', 'sh', ...command], {
      cwd,
    });
    const times = [...stdout.split('\n')[1].matchAll(/(\d+)m([\d.]+)s/g)];
    const cpuSeconds = times.reduce((sum, [, minutes, seconds]) => sum + 60 * minutes + Number(seconds), 0);
    const result = JSON.parse(fs.readFileSync(path.join(cwd, 'result.json'), 'utf8'));
    if (result.status !== 'closed') throw new Error(`The run ended as ${result.status}.`);
    console.error(result.stages.map((stage) => `${stage.name} ${stage.cpuSeconds?.toFixed(1) ?? '–'}`).join(', '));
    console.error(`In all ${cpuSeconds.toFixed(1)} CPU-seconds, in ${(durationMs / 1000).toFixed(1)} s`);
    return { ...result, cpuSeconds, wallSeconds: durationMs / 1000 };
  } finally {
    if (!values.keep) fs.rmSync(cwd, { recursive: true, force: true });
  }
}

const rows = {};
function target(name, value, { most = Number.POSITIVE_INFINITY, least = 0, isAim = false }) {
  const limit = least ? `at least ${least}` : `at most ${most}`;
  // Figures are compared at the three digits that they are quoted with.
  const shown = Number(value.toPrecision(3));
  rows[name] = { value: shown, limit, kind: isAim ? 'aim' : 'target', met: shown <= most && shown >= least };
}

if (values.base) {
  const args =
    '--design opsc-64 --tech nangate45 --clock 500MHz --backend open --set timing.closeAt=corner --set checks.drc=false';
  const [base, now] = [await measure(values.base, args), await measure(here, args)];
  console.error(`CPU time: ${now.cpuSeconds.toFixed(1)} s against ${base.cpuSeconds.toFixed(1)} s`);
  const ratio = (figure) => now[figure] / base[figure];
  target('(64,53): CPU time, against the base', ratio('cpuSeconds'), { most: 0.6 });
  target('(64,53): die area', ratio('dieAreaMm2'), { most: 1 });
  target('(64,53): fmax', ratio('fmaxHz'), { least: 1 });
  target('(64,53): energy', ratio('energyPjPerBit'), { most: 1 });
}
const run = (args) => measure(here, `--tech asap7 --backend open ${args}`);
if (values.first || values.full) {
  const { cpuSeconds } = await run('--design opsc-1024 --to cts');
  target('opsc-1024 to cts: CPU minutes', cpuSeconds / 60, { most: 20 });
}
if (values.full) {
  const [full, short] = [await run('--design opsc-1024'), await run('--design opsc-128')];
  const perCell = ({ cpuSeconds, instances }) => cpuSeconds / instances;
  target('opsc-1024 to GDS: CPU minutes', full.cpuSeconds / 60, { most: 75 });
  target('opsc-1024 to GDS: largest stage, GB', Math.max(...full.stages.map(({ peakMb }) => peakMb)) / 1024, {
    most: 12,
  });
  target('CPU time per cell, N = 1024 over N = 128', perCell(full) / perCell(short), { most: 1.5 });
  target('opsc-1024 to GDS: CPU minutes aimed at', full.cpuSeconds / 60, { most: 45, isAim: true });
  const busy = full.cpuSeconds / full.wallSeconds / values.cores;
  target('opsc-1024 to GDS: cores busy', busy, { least: 0.8, isAim: true });
}
console.log(`${os.cpus()[0].model}, ${values.cores} of ${os.availableParallelism()} cores`);
console.table(rows);
process.exitCode = Object.values(rows).every(({ kind, met }) => met || kind === 'aim') ? 0 : 1;
