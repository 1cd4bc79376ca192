// regress, sweep and watch with the real tools, on the smallest designs.
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { execa } from 'execa';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { watchAndRun } from '../../flow/regress/watch.js';
import { cli, cliJson, scratch } from '../support/cli.js';

const runsDir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'opsc-many-')));
afterAll(() => fs.rmSync(runsDir, { recursive: true, force: true }));

const RUNS = ['--runs-dir', runsDir];
const TINY = 'design: { n: 8, k: 4 }, backend: open, to: floorplan';
const poll = (read) => expect.poll(read, { timeout: 500_000, interval: 200 });
const resultOf = (id) => JSON.parse(fs.readFileSync(path.join(runsDir, id, 'result.json'), 'utf8'));
const ran = (id) => resultOf(id).stages.flatMap(({ name, cached }) => (cached ? [] : [name]));

it('makes a baseline, passes against it, and fails a worse setting by the name of the metric', async () => {
  const cwd = scratch({ 'suites/mine.yaml': `settings: { ${TINY} }\ncases: [{ name: tiny }]\n` });
  const regress = (...args) => cliJson(['regress', 'mine', ...RUNS, ...args], { cwd });
  const baseline = () => fs.readFileSync(path.join(cwd, 'suites/mine.baseline.json'), 'utf8');

  const made = await regress('--update-baseline');
  expect(made.exitCode, made.stdout).toBe(0);
  const written = baseline();
  expect(JSON.parse(written).cases[0].metrics.energyPjPerBit).toBe(resultOf(made.json.cases[0].runId).energyPjPerBit);

  const worse = await cli(['regress', 'mine', ...RUNS, '--set', 'floorplan.utilization=20%', '--junit', 'r.xml'], {
    cwd,
  });
  expect(worse.exitCode).toBe(1);
  expect(worse.stdout).toMatch(/tiny: Die area \(dieAreaMm2\) went from/);
  expect(worse.stdout).toContain('setting floorplan.utilization 0.6 → 0.2');
  expect(fs.readFileSync(path.join(cwd, 'r.xml'), 'utf8')).toMatch(/<failure message=".*dieAreaMm2/);
  expect((await regress('--update-baseline', '--set', 'floorplan.utilization=20%')).exitCode).toBe(2);

  // A month on, the stages of the worse run go, and all else stays.
  const cache = path.join(runsDir, '.cache');
  const longAgo = new Date(Date.now() - 30 * 86_400_000);
  const locks = fs.readdirSync(cache).map((entry) => path.join(cache, entry, 'lock'));
  for (const lock of locks.filter(fs.existsSync)) fs.utimesSync(lock, longAgo, longAgo);
  const results = fs.readdirSync(runsDir).filter((id) => id.startsWith('mine-'));
  const broken = '{ name: typo, settings: { design.kk: 1 } }, { name: empty, settings: { design.k: 0 } }';
  fs.writeFileSync(path.join(cwd, 'suites/mine.yaml'), `settings: { ${TINY} }\ncases: [${broken}, { name: tiny }]\n`);
  const later = await regress();
  expect([later.exitCode, later.json.cases.map(({ passed }) => passed)]).toEqual([1, [false, false, true]]);
  expect(later.json.cases[0].problems[0]).toMatch(/mine.yaml:2.*design.kk/);
  expect(later.stderr).toMatch(/Pruned \d+ old stages/);
  expect(results.map((id) => [resultOf(id).status, fs.existsSync(path.join(runsDir, id, 'floorplan'))])).toEqual([
    ['closed', true],
    ['closed', false],
  ]);
  expect([baseline(), fs.readdirSync(path.join(runsDir, '.history/mine')).length]).toEqual([written, 2]);
});

it('sweeps with common stages run once, and marks the front', async () => {
  const cwd = scratch({ 'opsc-flow.yaml': `{ ${TINY} }` });
  const { json, exitCode } = await cliJson(['sweep', 'floorplan.utilization=30%,60%', ...RUNS], { cwd });
  expect(exitCode).toBe(0);
  expect(json.points.map(({ settings, pareto }) => [settings['floorplan.utilization'], pareto])).toEqual([
    ['30%', false],
    ['60%', true],
  ]);
  const [loose, dense] = json.points.map(({ id }) => id);
  expect(fs.realpathSync(path.join(runsDir, loose, 'synth'))).toBe(fs.realpathSync(path.join(runsDir, dense, 'synth')));
  expect(ran(loose)).toContain('floorplan');
});

it.skipIf(!process.env.OPSC_TEST_SLURM)('completes a sweep on Slurm', async () => {
  const cwd = scratch({ 'opsc-flow.yaml': `{ ${TINY}, executor.kind: slurm, slurm.poll: 0.5s }` });
  const env = { SLURM_CONF: process.env.OPSC_TEST_SLURM };
  const { json, exitCode, stderr } = await cliJson(['sweep', 'floorplan.utilization=35%,40%', ...RUNS], { cwd, env });
  expect([exitCode, json.points.map(({ status }) => status)], stderr).toEqual([0, ['closed', 'closed']]);
  const { stdout } = await execa('squeue', ['--states=all', '--noheader', '--format=%Z'], { env });
  const jobFolders = stdout.split('\n');
  for (const { id } of json.points) expect(jobFolders).toContain(fs.realpathSync(path.join(runsDir, id, 'floorplan')));
});

it('watches the settings, reruns what an edit affects, and tells the open dashboard', async () => {
  const cwd = scratch({ 'opsc-flow.yaml': `{ ${TINY} }` });
  const watch = cli(['watch', '--name', 'watched', ...RUNS], { cwd });
  onTestFinished(() => watch.kill());
  let said = '';
  watch.stderr.on('data', (text) => {
    said += text;
  });
  const rounds = () => said.split('Watching for changes').length - 1;
  await poll(rounds).toBe(1);
  const events = (await fetch(`${/Live dashboard: (\S+)/.exec(said)[1]}events`)).body.getReader();

  fs.writeFileSync(path.join(cwd, 'opsc-flow.yaml'), `{ ${TINY}, floorplan.utilization: 25% }`);
  await poll(rounds).toBe(2);
  expect(resultOf('watched').settings['floorplan.utilization']).toBe(0.25);
  expect(ran('watched'), said).toContain('floorplan');
  expect(ran('watched')).not.toContain('synth');
  expect(Buffer.from((await events.read()).value).toString()).toContain('changed');
  await events.cancel();
  watch.kill('SIGINT');
  expect((await watch).exitCode).toBe(130);
});

describe('edits while a run goes on', () => {
  /** Watches with a task that lasts until it is stopped. */
  function watching(files) {
    const dir = scratch(files);
    const log = [];
    const end = new AbortController();
    const task = {
      async run(config, signal) {
        log.push(`start ${config.design.k}`);
        await once(signal, 'abort');
        await new Promise((resolve) => setTimeout(resolve, 100));
        log.push(`stop ${config.design.k}`);
        signal.throwIfAborted();
      },
      note: (message) => message.includes('as they were') && log.push('same'),
      failed: (error) => log.push(error.name),
    };
    const done = watchAndRun({ config: path.join(dir, 'flow.yaml') }, task, end.signal);
    onTestFinished(() => {
      end.abort();
      return done;
    });
    const save = (name, text) => {
      fs.writeFileSync(path.join(dir, 'new'), text);
      fs.renameSync(path.join(dir, 'new'), path.join(dir, name));
    };
    return { log, save };
  }

  it('stop it before the next starts, unless they are wrong or change nothing', async () => {
    const { log, save } = watching({ 'flow.yaml': 'design.k: 10' });
    const steps = [
      ['design.k: 11', ['stop 10', 'start 11']],
      ['design.k: [', ['InputError']],
      ['design.k: 11 # mended', ['same']],
    ];
    await poll(() => log).toEqual(['start 10']);
    for (const [text, expected] of steps) {
      log.length = 0;
      save('flow.yaml', text);
      await poll(() => log).toEqual(expected);
    }
  });

  const NAMED = { 'set.txt': '0', 'mine/place.tcl.hbs': '', 'included.vh': '' };

  it.each(Object.keys(NAMED))('count in %s, which the settings came to name', async (file) => {
    const { log, save } = watching({ 'flow.yaml': 'design.k: 10', 'a.v': '`include "included.vh"', ...NAMED });
    await poll(() => log).toEqual(['start 10']);
    const rtl = '{ files: [a.v], top: a, bitsPerCycle: 1 }';
    save('flow.yaml', `{ design.k: 11, design.frozen: set.txt, templates: mine, rtl: ${rtl} }`);
    await poll(() => log.length).toBe(3);
    save(file, '1');
    await poll(() => log.slice(3)).toEqual(['stop 11', 'start 11']);
  });
});
