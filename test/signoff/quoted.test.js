// A row of a table in the manual that opens with a recorded run's name quotes that run's figures.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { RECORDED_DIR, readResult } from '../../flow/results/store.js';
import { root } from '../support/cli.js';

const slowest = ({ timing }) => Math.min(...timing.map(({ fmaxHz }) => fmaxHz));
const FIGURES = {
  'Supply (V)': ({ corner }) => corner.voltageV,
  'Clock (MHz)': ({ clockHz }) => clockHz / 1e6,
  'Slow fmax (MHz)': (result) => slowest(result) / 1e6,
  'Tb/s': ({ throughputGbps }) => throughputGbps / 1000,
  'Gb/s': ({ throughputGbps }) => throughputGbps,
  'mm²': ({ dieAreaMm2 }) => dieAreaMm2,
  'pJ/bit': ({ energyPjPerBit }) => energyPjPerBit,
  'Power (W)': ({ powerW }) => powerW,
  'Latency (ns)': ({ latencyNs }) => latencyNs,
  Cells: ({ instances }) => instances,
  'Setup slack (ps)': ({ timing }) => 1000 * Math.min(...timing.map(({ setupSlackNs }) => setupSlackNs)),
  'Hold slack (ps)': ({ timing }) => 1000 * Math.min(...timing.map(({ holdSlackNs }) => holdSlackNs)),
  'Glitches (%)': ({ power, powerW }) => (100 * power.glitchW) / powerW,
  'CPU (min)': ({ stages }) => stages.reduce((sum, { cpuSeconds }) => sum + cpuSeconds, 0) / 60,
  'Peak (GB)': ({ stages }) => Math.max(...stages.map(({ peakMb }) => peakMb)) / 1024,
};
const WORDS = { Status: ({ status }) => status, Wires: ({ parasitics }) => parasitics };
const recorded = fs.readdirSync(RECORDED_DIR).filter((name) => !name.endsWith('.json'));

function quotations(page) {
  const tables = fs.readFileSync(path.join(root, page), 'utf8').match(/(^\|.*\n)+/gm);
  return tables.flatMap((table) => {
    const [head, , ...rows] = table
      .split('\n')
      .map((line) => line.split('|').map((cell) => cell.replace(/[*`,]/g, '').trim()));
    return rows.filter(([, run]) => run?.startsWith('opsc-')).map((row) => ({ run: row[1], head, row }));
  });
}

test.each(['README.md', 'docs/results.md'])('the figures in %s are those of the recorded runs', (page) => {
  const quoted = quotations(page);
  expect(quoted.length).toBeGreaterThan(1);
  for (const { run, head, row } of quoted) {
    const result = readResult(path.join(RECORDED_DIR, run, 'result.json'));
    for (const [at, column] of head.entries()) {
      const digits = row[at].split('.')[1]?.length ?? 0;
      if (column in FIGURES) expect(row[at], `${run}, ${column}`).toBe(FIGURES[column](result).toFixed(digits));
      if (column in WORDS) expect(row[at], `${run}, ${column}`).toBe(WORDS[column](result));
    }
  }
});

test('every recorded run is in the manual, and was made from committed code', () => {
  expect([...new Set(quotations('docs/results.md').map(({ run }) => run))].sort()).toEqual(recorded.sort());
  for (const run of recorded) {
    expect(readResult(path.join(RECORDED_DIR, run, 'result.json')).provenance.commit).toMatch(/^[0-9a-f]{12}$/);
  }
});
