// Times the dashboard with many copies of one run: node bench/dashboard.js RESULT.json [COUNT]
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchBrowser } from '../test/support/browser.js';

await import('../scripts/build.js');
const { writeDashboard } = await import('../dist/flow/results/dashboard.js');
const { readResult, writeResult } = await import('../dist/flow/results/store.js');

async function time(label, work) {
  const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
  const value = await work();
  const { user, system } = process.cpuUsage(startCpu);
  console.log(
    `${label}: ${Math.round(performance.now() - startMs)} ms, ${Math.round((user + system) / 1000)} ms of CPU here`,
  );
  return value;
}

const [source, count = '1000'] = process.argv.slice(2);
if (!source) throw new Error('Name a result.json.');
const result = readResult(source);
const runsDir = fs.mkdtempSync(path.join(os.tmpdir(), 'opsc-bench-'));
const browser = await launchBrowser();
try {
  await time('no local run', () => writeDashboard(runsDir));
  for (let at = 0; at < Number(count); at++) {
    const spread = 1 + at / 100;
    const copy = { ...result, id: `run-${at}`, files: {}, energyPjPerBit: result.energyPjPerBit * spread };
    writeResult(path.join(runsDir, copy.id), copy);
  }
  await time(`at the end of a run, with ${count}`, () => writeDashboard(runsDir));
  const { file } = await time(`all ${count}`, () => writeDashboard(runsDir, { all: true }));
  console.log(`size: ${(fs.statSync(file).size / 1e6).toFixed(1)} MB`);

  const page = await browser.newPage();
  const drawn = () => page.locator('.chart svg').first().waitFor();
  await time('open', () => page.goto(pathToFileURL(file).href).then(drawn));
  await time('sort', () => page.getByRole('button', { name: 'Energy', exact: true }).click());
  await time('filter', () => page.getByRole('searchbox').fill('run-').then(drawn));
} finally {
  await browser.close();
  fs.rmSync(runsDir, { recursive: true });
}
