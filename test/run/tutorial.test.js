import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cli, root, scratch } from '../support/cli.js';

const page = fs.readFileSync(path.join(root, 'docs/tutorial.md'), 'utf8');

/** Each block of commands with the output that the page shows after it. One that is said to take minutes is left out. */
const steps = [...page.matchAll(/^```sh\n([^`]*)```\n(?:\n```text\n([^`]*)```)?/gm)]
  .map(([, commands, shown = '']) => ({ commands: commands.trim().split('\n'), shown }))
  .filter(({ commands }) => !commands.some((line) => line.includes('# takes')));

/** A line's title or label, without the figures, which move with every tool and setting. */
function labelsOf(text) {
  return [...text.matchAll(/^(?: {2})?([A-Za-z][A-Za-z .]*?)(?= {2}|$)/gm)].map(([, label]) => label);
}

test("the tutorial's quick commands run as they are written, and print what it shows", async () => {
  const cwd = scratch();
  const printed = new Map();
  for (const { commands, shown } of steps) {
    let output = '';
    for (const line of commands) {
      const [program, ...args] = line.split(' ');
      const { exitCode, stdout, stderr } = await cli(args, { cwd });
      expect([program, exitCode], `${line}\n${stdout}\n${stderr}`).toEqual(['opsc-flow', 0]);
      printed.set(args[0], stdout);
      output = stdout;
    }
    expect(labelsOf(output), commands.join()).toEqual(expect.arrayContaining(labelsOf(shown)));
  }
  expect([...printed.keys()]).toEqual(['init', 'generate', 'ber', 'run', 'show', 'compare']);

  const [first, dense] = ['first', 'dense'].map((id) =>
    JSON.parse(fs.readFileSync(path.join(cwd, 'runs', id, 'result.json'), 'utf8')),
  );
  expect(printed.get('run')).toMatch(/^Status +closed at .*\nFigures .* post-CTS$/m);
  expect(dense.stages.find(({ name }) => name === 'synth').cached).toBe(true);
  expect(dense.dieAreaMm2).toBeLessThan(first.dieAreaMm2);
  expect(printed.get('compare')).not.toContain('Warning');
  expect(fs.readFileSync(path.join(cwd, 'runs/dashboard.html'), 'utf8')).toContain('"id":"dense"');
});
