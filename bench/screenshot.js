// Makes docs/dashboard.png from the recorded runs: node bench/screenshot.js
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { launchBrowser } from '../test/support/browser.js';

await import('../scripts/build.js');
const { writeDashboard } = await import('../dist/flow/results/dashboard.js');

const picture = process.argv[2] ?? fileURLToPath(new URL('../docs/dashboard.png', import.meta.url));
const noRuns = fs.mkdtempSync(path.join(os.tmpdir(), 'opsc-screenshot-'));
const browser = await launchBrowser();
try {
  const { file, warnings } = writeDashboard(noRuns);
  if (warnings.length > 0) throw new Error(warnings.join('\n'));
  const page = await browser.newPage({ viewport: { width: 1280, height: 1000 }, deviceScaleFactor: 1.5 });
  await page.goto(pathToFileURL(file).href, { waitUntil: 'networkidle' });
  await page.locator('.chart svg').first().waitFor();
  await page.evaluate(() => document.fonts.ready);
  if ((await page.locator('.glance').count()) === 0) throw new Error('No recorded run has closed.');
  const { y, height } = await page.locator('.lead').boundingBox();
  await page.screenshot({ path: picture, fullPage: true, clip: { x: 0, y: 0, width: 1280, height: y + height + 14 } });
  console.log(picture);
} finally {
  await browser.close();
  fs.rmSync(noRuns, { recursive: true });
}
