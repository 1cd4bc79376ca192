import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { visitPlacedCells } from '../../flow/open/openroad/cell-table.js';
import { cliJson } from '../support/cli.js';

/** Real runs for one test file. They share a folder, and so its cache. */
export function runsWith(common) {
  const runs = fs.mkdtempSync(path.join(os.tmpdir(), 'opsc-open-'));
  afterAll(() => fs.rmSync(runs, { recursive: true, force: true }));
  return async (settings = {}) => {
    const all = Object.entries({ backend: 'open', 'power.frames': 50, 'executor.cores': 1, ...common, ...settings });
    const run = await cliJson(['run', ...all.flatMap((pair) => ['--set', pair.join('=')]), '--runs-dir', runs]);
    const file = (name) => path.join(runs, run.json.id, name);
    return {
      ...run,
      file,
      read: (name) => fs.readFileSync(file(name), 'latin1'),
      check: (name) => run.json.checks.find((check) => check.name === name),
      async cells() {
        const cells = [];
        await visitPlacedCells(file('power/cells.tsv'), (cell) => cells.push(cell));
        return cells;
      },
    };
  };
}
