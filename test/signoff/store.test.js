import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { InputError } from '../../flow/errors.js';
import { remembering } from '../../flow/files.js';
import { recordRun } from '../../flow/results/record.js';
import { listRuns, RECORDED_DIR, readResult, resolveRun, writeResult } from '../../flow/results/store.js';
import { scratch } from '../support/cli.js';
import { madeUp, PIXEL_PNG, store } from './made-up.js';

it('skips a damaged or newer result with a warning that names it, and passes over other files', () => {
  const text = JSON.stringify(madeUp());
  const dir = scratch({
    'good/result.json': `\uFEFF${text}`,
    'cut/result.json': text.slice(0, 500),
    'newer/result.json': JSON.stringify({ schema: 2 }),
    'odd/result.json': text.replace('"throughputGbps":16', '"throughputGbps":"16"'),
    'unfinished/synth.log': '',
    'notes.json': '{}',
  });
  const { runs, warnings } = listRuns([dir]);
  expect(runs.map(({ result }) => result)).toEqual([madeUp()]);
  expect(warnings).toEqual([
    expect.stringMatching(/cut.result\.json is damaged/),
    expect.stringMatching(/newer.result\.json has format 2.*update opsc-flow/),
    expect.stringMatching(/odd.result\.json is damaged: throughputGbps/),
  ]);
  expect(() => resolveRun('newer', dir)).toThrow(InputError);
});

it('meets a mutated result with the result or a clear error', () => {
  const text = JSON.stringify(madeUp());
  const file = path.join(scratch(), 'result.json');
  const edits = [fc.nat(text.length), fc.nat(20), fc.constantFrom('', 'null', '"', '}', '[]', '1e999', '\0')];
  const reads = (at, cut, put) => {
    fs.writeFileSync(file, text.slice(0, at) + put + text.slice(at + cut));
    try {
      return readResult(file).schema === 1;
    } catch (error) {
      return error instanceof InputError && error.message.includes(file);
    }
  };
  fc.assert(fc.property(...edits, reads), { seed: 1, numRuns: 300 });
});

it('keeps the earlier result when the disk fills', () => {
  const dir = scratch();
  const file = writeResult(dir, madeUp());
  const { writeFileSync } = fs;
  const full = vi.spyOn(fs, 'writeFileSync').mockImplementation((target, content) => {
    writeFileSync(target, content.slice(0, 10));
    throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
  });
  onTestFinished(() => full.mockRestore());
  expect(() => writeResult(dir, madeUp({ id: 'later' }))).toThrow(/disk is full/);
  expect([readResult(file).id, fs.readdirSync(dir)]).toEqual(['a', ['result.json']]);
});

it('keeps the picture of the latest result only', () => {
  const dir = scratch({ 'finish/picture.png': PIXEL_PNG });
  writeResult(dir, madeUp({ measured: { files: { layoutPng: 'finish/picture.png' } } }));
  expect(fs.readFileSync(path.join(dir, 'layout.png'))).toEqual(PIXEL_PNG);
  writeResult(dir, madeUp());
  expect(fs.existsSync(path.join(dir, 'layout.png'))).toBe(false);
});

it('lists the newest runs when there are more than the limit', () => {
  const dir = scratch();
  store(
    dir,
    ...['x', 'y', 'z'].map((id, day) => madeUp({ id, provenance: { createdAt: `2025-01-0${day + 1}T00:00:00Z` } })),
  );
  fs.utimesSync(path.join(dir, 'x/result.json'), 0, 0);
  const { runs, overLimit } = listRuns([dir], 2);
  expect([runs.map(({ result }) => result.id), overLimit]).toEqual([['z', 'y'], 1]);
});

it('records a run with its picture and without the paths of this machine', () => {
  const dir = scratch({ 'picture.png': PIXEL_PNG });
  const run = madeUp({
    measured: { files: { layoutPng: path.join(dir, 'picture.png'), gds: 'finish/top.gds' } },
    settings: { 'design.frozen': '/home/some one/set.txt', 'tools.yosys': '../../home/bin/yosys', tech: './my.yaml' },
    warnings: ['Cannot read /home/lib/a.lib, at 2 Gb/s / mm²'],
    provenance: { command: "opsc-flow run --set 'design.frozen=/home/some one/set.txt' --to cts" },
  });
  store(dir, run);
  const file = recordRun(resolveRun('a', dir), path.join(dir, 'kept'));
  expect(readResult(file)).toEqual({
    ...run,
    files: {},
    settings: { 'design.frozen': 'set.txt', 'tools.yosys': 'yosys', tech: './my.yaml' },
    warnings: ['Cannot read a.lib, at 2 Gb/s / mm²'],
    provenance: { ...run.provenance, command: "opsc-flow run --set 'design.frozen=set.txt' --to cts" },
  });
  expect(fs.readFileSync(path.join(dir, 'kept/a/layout.png'))).toEqual(PIXEL_PNG);
  expect(() => recordRun(resolveRun('a', dir), dir)).toThrow(/is the run itself/);
});

it('can read every recorded run', () => {
  const { runs, warnings } = listRuns([RECORDED_DIR]);
  expect(warnings).toEqual([]);
  expect(runs.filter(({ origin, result, file }) => origin !== 'recorded' || !file.includes(result.id))).toEqual([]);
});

it('reads a remembered file again only when it has changed', () => {
  const file = path.join(scratch({ 'a.txt': 'old' }), 'a.txt');
  const read = remembering((name) => ({ text: fs.readFileSync(name, 'utf8') }));
  expect(read(file)).toBe(read(file));
  fs.writeFileSync(file, 'newer');
  expect(read(file).text).toBe('newer');
  fs.rmSync(file);
  expect(() => read(file)).toThrow(/ENOENT/);
});
