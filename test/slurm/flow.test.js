import fs from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { describe, expect, test, vi } from 'vitest';
import { hasTclsh, OWN_RTL, project } from '../cadence/support.js';
import { cli } from '../support/cli.js';

const cluster = process.env.OPSC_TEST_SLURM;
const SETTINGS = ['executor.kind=slurm', 'slurm.poll=0.5s', 'to=synth', 'cadence.physical=false'];

describe.skipIf(!cluster || !hasTclsh)('the command line on a real Slurm (needs OPSC_TEST_SLURM and tclsh)', () => {
  test('Ctrl-C cancels the job; after a kill, the next run picks its job up', async () => {
    // Synthesis stops at syn_map until the file `go` is in its folder.
    const { cwd, env } = project({ FAULT: 'gate syn_map go' });
    const options = { cwd, env: { ...env, SLURM_CONF: cluster } };
    const start = () => cli(['run', '--json', ...OWN_RTL, ...SETTINGS.flatMap((each) => ['--set', each])], options);
    const jobs = async () => {
      const { stdout } = await execa('squeue', ['-h', '--states=all', '--sort=i', '-o', '%T %Z'], options);
      const own = stdout.split('\n').filter((line) => line.includes(`${cwd}/runs/.cache/synth-`));
      return own.map((line) => ({ state: line.split(' ')[0], dir: line.slice(line.indexOf(' ') + 1) }));
    };
    const untilRunning = () =>
      vi.waitUntil(async () => (await jobs()).find(({ state }) => state === 'RUNNING'), {
        timeout: 90_000,
        interval: 300,
      });

    const interrupted = start();
    await untilRunning();
    interrupted.kill('SIGINT');
    expect((await interrupted).exitCode).toBe(130);
    expect(await jobs()).toMatchObject([{ state: 'CANCELLED' }]);

    const killed = start();
    const { dir } = await untilRunning();
    killed.kill('SIGKILL');
    await killed;

    const resumed = start();
    resumed.stderr.on('data', (text) => /synth: started/.test(text) && fs.writeFileSync(path.join(dir, 'go'), ''));
    const { exitCode, stdout } = await resumed;
    expect([exitCode, JSON.parse(stdout).status]).toEqual([0, 'closed']);
    expect(await jobs()).toMatchObject([{ state: 'CANCELLED' }, { state: 'COMPLETED', dir }]);
  });
});
