// Kills a small real run at random moments, and checks that each rerun gives the figures of an undisturbed one and that
// no tool outlives the flow. Linux only.
//
//   node bench/faults.js [--kills 50] [--per-run 5] [--seed 1] [--install] [-- OPTIONS OF RUN]
//
// Each series starts from an empty folder and is killed --per-run times before it may finish, so the resumed runs are
// killed too. A kill comes a random time after a random line of progress, which reaches the short stages as well.
// With --install each series also starts from an empty OPSC_HOME, and its first kills come while that is being filled.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import '../scripts/build.js';

const { execa } = await import('execa');

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    kills: { type: 'string', default: '50' },
    'per-run': { type: 'string', default: '5' },
    seed: { type: 'string', default: '1' },
    install: { type: 'boolean', default: false },
  },
});
const runOptions = positionals.length > 0 ? positionals : ['--set', 'design.n=8', '--to', 'cts'];
const main = fileURLToPath(new URL('../dist/flow/cli/main.js', import.meta.url));
const workDir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'opsc-faults-')));

let state = Number(values.seed);
function random() {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return state / 2 ** 32;
}

function start(runsDir) {
  const args = [main, 'run', ...runOptions, '--name', 'run', '--runs-dir', runsDir, '--json'];
  const env = values.install ? { OPSC_HOME: path.join(runsDir, '.home') } : {};
  return execa(process.execPath, args, { env, reject: false, forceKillAfterDelay: false });
}

async function finish(runsDir) {
  const { stdout, stderr, exitCode } = await start(runsDir);
  assert.ok(exitCode <= 1, stderr);
  return JSON.parse(stdout);
}

/** All of a result but when and how fast it was made. */
function figuresOf({ stages, provenance, ...figures }) {
  return figures;
}

function processesIn(dir) {
  return fs.readdirSync('/proc').filter((pid) => {
    try {
      return fs.readlinkSync(`/proc/${pid}/cwd`).startsWith(dir + path.sep);
    } catch {
      return false;
    }
  });
}

/** Gives the last line of progress before the kill, or nothing if the run ended first. */
async function killOnce(runsDir, stages, signal, installSeconds) {
  const skipped = installSeconds ? 0 : Math.floor((2 * random() * stages.length) / Number(values['per-run']));
  const share = random();
  const flow = start(runsDir);
  let seen = 0;
  let lastLine = installSeconds ? 'installation' : 'start-up';
  let timer;
  const killIn = (seconds) => {
    timer = setTimeout(() => flow.kill(signal), 1000 * share * seconds);
  };
  if (skipped === 0) killIn(installSeconds || 1);
  for await (const line of flow.iterable({ from: 'stderr' })) {
    const stage = stages.find(({ name }) => line.startsWith(`${name}: started`));
    if (stage) lastLine = stage.name;
    // A little past the stage's own time, to reach the moment at which it is recorded.
    if (stage && ++seen === skipped) killIn(1.2 * stage.seconds);
  }
  clearTimeout(timer);
  const { exitCode, stderr } = await flow;
  assert.ok([undefined, 0, 1, 130].includes(exitCode), stderr);
  for (let waits = 0; waits < 50 && processesIn(runsDir).length > 0; waits++) await sleep(100);
  assert.deepEqual(processesIn(runsDir), [], 'processes outlived the flow');
  return exitCode === undefined || exitCode === 130 ? lastLine : undefined;
}

const began = performance.now();
const reference = await finish(path.join(workDir, 'undisturbed'));
const stageSeconds = reference.stages.reduce((sum, { seconds }) => sum + seconds, 0);
const installSeconds = values.install ? Math.max(2, (performance.now() - began) / 1000 - stageSeconds) : 0;
const hits = {};
let kills = 0;
let series = 0;
while (kills < Number(values.kills)) {
  const runsDir = path.join(workDir, `series-${++series}`);
  for (let count = 0; count < Number(values['per-run']) && kills < Number(values.kills); count++) {
    const signal = random() < 0.8 ? 'SIGKILL' : 'SIGINT';
    const isEarly = count < Number(values['per-run']) / 2;
    const stage = await killOnce(runsDir, reference.stages, signal, isEarly ? installSeconds / 2 : 0);
    if (!stage) break;
    hits[stage] = (hits[stage] ?? 0) + 1;
    kills++;
  }
  assert.deepEqual(figuresOf(await finish(runsDir)), figuresOf(reference), `${runsDir} differs`);
  fs.rmSync(runsDir, { recursive: true });
  console.log(`series ${series}: the same figures; ${kills} kills so far`);
}
fs.rmSync(workDir, { recursive: true });
console.log(`${kills} kills in ${series} series, by the stage last started:`, hits);
