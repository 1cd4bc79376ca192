import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { buildDashboard } from '../../flow/results/dashboard.js';
import { addToHistory } from '../../flow/results/history.js';
import { serveDashboard } from '../../flow/results/serve.js';
import { listRuns, RECORDED_DIR } from '../../flow/results/store.js';
import { entryOf } from '../../signoff/compare/entry.js';
import { PUBLISHED } from '../../signoff/compare/published.js';
import { baselineCaseOf } from '../../signoff/regress/baseline.js';
import { judgeCase } from '../../signoff/regress/judge-case.js';
import { chromiumPath } from '../support/browser.js';
import { cli, cliJson, scratch } from '../support/cli.js';
import { slowTest } from '../support/slow.js';
import { detailed, madeUp, PIXEL_PNG, store, timing } from './made-up.js';
import { card, go, listed, poll, saved, sharedBrowser } from './page.js';

const MARKUP = '</script><script>window.ran=1</script><img src=x onerror="window.ran=1">';

function someRuns() {
  const dir = scratch({ 'picture.png': PIXEL_PNG, 'cut/result.json': '{' });
  const files = { layoutPng: '../picture.png' };
  store(
    dir,
    madeUp({ id: 'latest', measured: { files }, provenance: { createdAt: '2025-02-01T00:00:00Z' } }),
    madeUp({ id: 'racy', measured: { timing: timing({ setupSlackNs: -0.5, fmaxHz: 400e6 }, -0.01) } }),
    madeUp({
      id: 'seven',
      tech: { name: 'lib7', nodeNm: 7, manufacturable: false },
      targetClockHz: 600e6,
      settings: {},
    }),
    madeUp({ id: 'broken', failure: { stage: 'route', kind: 'failed', message: 'It died.', logPath: 'route/log' } }),
  );
  for (const [day, dieAreaMm2] of [0.02, 0.03, 0.02].entries()) {
    const run = {
      name: 'tiny',
      rules: {},
      result: madeUp({ id: 'latest', measured: { dieAreaMm2 } }),
      elapsedSeconds: 1,
    };
    const cases = [judgeCase(run, baselineCaseOf('tiny', madeUp()), false)];
    const facts = { commit: null, passed: cases[0].passed, baselineUpdated: false, cases, warnings: [] };
    addToHistory(dir, { schema: 1, suite: 'nightly', createdAt: `2025-01-0${day + 1}T02:00:00Z`, ...facts });
  }
  return dir;
}

it('writes one file where it is told, and names the result that it skipped', async () => {
  const out = path.join(scratch(), 'new folder/page.html');
  const { json, exitCode, stderr } = await cliJson(['dashboard', '--runs-dir', someRuns(), '--out', out]);
  expect([exitCode, json.file, fs.readdirSync(path.dirname(out))]).toEqual([0, out, ['page.html']]);
  expect(stderr).toMatch(/cut.result\.json is damaged/);
});

describe('the server', () => {
  it('answers on loopback, to its own name, with the dashboard only', async () => {
    const server = await serveDashboard(someRuns(), 0);
    onTestFinished(server.close);
    const status = (route, headers) =>
      new Promise((resolve, reject) => {
        http
          .get(server.url + route, { headers }, (response) => resolve(response.resume().statusCode))
          .on('error', reject);
      });
    expect(new URL(server.url).hostname).toBe('127.0.0.1');
    expect([await status(''), await status('latest/result.json'), await status('', { host: 'other.test' })]).toEqual([
      200, 404, 403,
    ]);
    const second = await cli(['dashboard', '--serve', '--port', new URL(server.url).port], { cwd: scratch() });
    expect([second.exitCode, second.stderr]).toEqual([2, expect.stringContaining('it is in use')]);
  });
});

describe.skipIf(!chromiumPath)('in Chromium', () => {
  const { open } = sharedBrowser();

  it('shows the latest run at a glance, each figure with its kind', async () => {
    const page = await open(someRuns());
    expect(await page.locator('.title').innerText()).toMatch(/latest\s+✓\s+closed at tt1p1v\s+local/);
    expect((await page.locator('.tile').allInnerTexts()).map((text) => text.replace(/\s+/g, ' '))).toEqual([
      'Throughput at 45 nm, 1.1 V post-route 0.0160 Tb/s 16.0 Gb/s at 500 MHz At the slow corner, ss0p95v 0.00800 Tb/s ' +
        'published paper: 16 nm, 0.8 V, N = 1024 1.229 Tb/s',
      expect.stringMatching(/^Die area at 45 nm, 1.1 V post-route 0.0200 mm² .* published paper: 16 nm.* 0.79 mm²$/),
      expect.stringMatching(/^Energy .* 2.00 pJ\/bit .* Glitches not counted published paper: 16 nm.* 0.95 pJ\/bit$/),
    ]);
    expect(await page.locator('.notice.warn').innerText()).toMatch(/cut.result\.json is damaged/);
    expect(await page.locator('.runs tr', { hasText: 'racy' }).innerText()).toMatch(/hold not met[\s\S]*violations/);
    expect(await page.locator('.glance').innerText()).toMatch(
      /not like for like: it is in 16 nm and this run in 45 nm/,
    );
    expect(await page.locator('.glance').innerText()).not.toMatch(/projected/);
    expect(await page.locator('body').innerText()).not.toMatch(/measured/i);
  });

  it('charts one code length at a time, with a colour for each technology', async () => {
    const page = await open(someRuns());
    const texts = card(page, 'Energy against area efficiency').locator('svg text');
    const labels = () => texts.allTextContents();
    await poll(labels).toEqual(expect.arrayContaining(['lib45, 45 nm', 'lib7, 7 nm', 'post-route', 'with violations']));
    expect(await labels()).not.toContain('paper');
    const colourOf = (name) => texts.getByText(name, { exact: true }).getAttribute('fill');
    expect(await colourOf('latest')).toBe(await colourOf('racy'));
    expect(await colourOf('latest')).not.toBe(await colourOf('seven'));
    await page.getByRole('button', { name: 'N = 1024' }).click();
    await poll(labels).toContain('paper');
    expect(await labels()).not.toContain('latest');
    await page.getByRole('button', { name: 'Scaled to 16 nm' }).click();
    await poll(labels).toContain('N = 1024, projected to 16 nm and 0.8 V');
  });

  it("links a run's sections, shows its thinnest bin, and saves its charts as SVG and CSV", async () => {
    const slackHistogram = [1, 0, 100_000].map((endpoints, at) => ({ fromNs: at - 1, toNs: at, endpoints }));
    const dir = scratch();
    store(dir, detailed({ measured: { slackHistogram } }));
    const page = await open(dir, '#/run/local:a/sign-off', { colorScheme: 'dark' });
    const topOf = async (name) => (await page.getByRole('heading', { level: 2, name }).boundingBox()).y;
    await poll(() => topOf('Sign-off')).toBeLessThan(120);
    await page.getByRole('navigation', { name: 'Sections' }).getByRole('link', { name: 'Timing' }).click();
    await poll(async () => Math.abs((await topOf('Timing')) - 70)).toBeLessThan(40);
    expect(await page.locator('#caveats').innerText()).toMatch(/derates 0.97 early[\s\S]*Tiny cells are allowed/);

    const histogram = card(page, 'Endpoints by setup slack');
    const failing = await histogram.locator('svg path[fill="#ff8078"]').first().boundingBox();
    expect(failing.height).toBeGreaterThan(20);
    const cellName = card(page, 'Worst path').locator('svg text', { hasText: 'XNOR2x1' });
    expect(await cellName.evaluate((text) => getComputedStyle(text).fontVariantLigatures)).toBe('none');

    expect(await saved(histogram.getByRole('button', { name: 'CSV' }))).toEqual([
      'a-endpoints-by-setup-slack.csv',
      'fromNs,toNs,endpoints\n-1,0,1\n0,1,0\n1,2,100000\n',
    ]);
    const [, svg] = await saved(histogram.getByRole('button', { name: 'SVG' }));
    const parsed = await page.evaluate((text) => {
      const { documentElement: root } = new DOMParser().parseFromString(text, 'image/svg+xml');
      return [root.querySelector('parsererror'), root.querySelector('rect').getAttribute('fill'), root.textContent];
    }, svg);
    expect(parsed).toEqual([null, '#ffffff', expect.stringContaining('Setup slack in ns')]);
    expect(await page.locator('.export').count()).toBe(await page.locator('.chart').count());
  });

  it.each([
    [{ drcViolations: 3 }, 'Routing violations: 3.'],
    [{ routingOverflow: 7 }, 'Global routing overflow: 7.'],
  ])('marks a run with %j at a glance, in the list and in the chart', async (measured, reason) => {
    const dir = scratch();
    store(dir, madeUp({ id: 'dirty', measured }));
    const page = await open(dir);
    expect(await page.locator('.glance .badge.violations').innerText()).toContain('violations');
    expect(await page.locator('.glance .notice.bad li').allInnerTexts()).toEqual([reason]);
    expect(await page.locator('.runs tr', { hasText: 'dirty' }).locator('.badge.violations').count()).toBe(1);
    await poll(() => page.locator('.chart svg text').allTextContents()).toContain('with violations');
  });

  it('names the corner, voltage and parasitics wherever it shows figures', async () => {
    const page = await open(someRuns());
    const basis = /tt1p1v.* 1\.1 V.*extracted/s;
    expect(await page.locator('.glance').innerText()).toMatch(basis);
    expect(await page.locator('.runs tr', { hasText: 'racy' }).innerText()).toMatch(basis);
    const pages = { '#/run/local:racy': 'racy', '#/compare/local:racy/published:paper': 'Side', '#/trends': 'Trends' };
    for (const [hash, heading] of Object.entries(pages)) {
      await go(page, hash, heading);
      expect(await page.locator('main').innerText(), hash).toMatch(basis);
    }
  });

  it('labels every full-size recorded run and published design in the chart, none on top of another', async () => {
    const page = await open(path.join(scratch(), 'no runs yet'));
    await page.getByRole('button', { name: 'N = 1024' }).click();
    const entries = [...listRuns([RECORDED_DIR]).runs.map(({ result }) => entryOf(result, 'recorded')), ...PUBLISHED];
    const names = entries.filter(({ n, figures }) => n === 1024 && figures.energyPjPerBit).map(({ name }) => name);
    const texts = card(page, 'Energy against area efficiency').locator('svg text');
    const views = { 'As obtained': 'each at its own node and voltage', Scaled: 'projected to 16 nm and 0.8 V' };
    for (const [view, subject] of Object.entries(views)) {
      const legend = `N = 1024, ${subject}`;
      await page.evaluate(() => document.fonts.ready);
      await page.getByRole('button', { name: view }).click();
      await poll(() => texts.allTextContents()).toEqual(expect.arrayContaining([legend, ...names]));
      const boxes = await texts.evaluateAll((all) =>
        all.map((text) => ({ name: text.textContent, ...text.getBoundingClientRect().toJSON() })),
      );
      const covers = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      expect(boxes.filter((a) => names.includes(a.name) && boxes.some((b) => covers(a, b)))).toEqual([]);
    }
  });

  it('filters, sorts, picks and compares by keyboard alone', async () => {
    const page = await open(someRuns());
    const tabTo = async (target) => {
      for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
        expect(presses).toBeLessThan(60);
        await page.keyboard.press('Tab');
      }
    };
    await tabTo(page.getByRole('searchbox'));
    await page.keyboard.type('lib');
    await tabTo(page.getByRole('button', { name: 'Throughput', exact: true }));
    await page.keyboard.press('Enter');
    expect(await listed(page)).toEqual(['seven', 'latest', 'racy', 'broken']);
    await page.keyboard.press('Enter');
    expect(await listed(page)).toEqual(['racy', 'latest', 'seven', 'broken']);
    for (const id of ['latest', 'seven']) {
      await tabTo(page.getByRole('checkbox', { name: `Select ${id}` }));
      await page.keyboard.press('Space');
    }
    await tabTo(page.getByRole('button', { name: 'Compare 2 selected' }));
    await page.keyboard.press('Enter');
    expect(await card(page, 'Settings that differ').innerText()).toMatch(/floorplan.utilization\s+0.6\s+–/);
    expect(await card(page, 'Figures').innerText()).toMatch(
      /post-route[\s\S]*Throughput\s+16.0 Gb\/s\s+19.2 Gb\/s \[\+20%\]/,
    );
    expect(await page.locator('main').innerText()).not.toContain('projected');
    await page.goBack();
    await page.getByRole('combobox', { name: 'Status' }).selectOption('failed');
    expect(await listed(page)).toEqual(['broken']);
  });

  it('has a page for each run, and trends with regressions marked', async () => {
    const page = await open(someRuns());
    await go(page, '#/run/local:latest', 'latest');
    const charted = await page.locator('.card:has(svg path) h3').allTextContents();
    expect(charted).toEqual([
      ...['Timing by corner', 'Endpoints by setup slack', 'Worst path', 'Area and power by cell class'],
      ...['Area and power by tree level', 'Power by kind', 'Vt spread', 'Pipeline schedule', 'Error-rate bound'],
      'Stage times',
    ]);
    expect(await page.getByAltText('Layout of latest').evaluate((image) => image.naturalWidth)).toBe(2);
    expect(await card(page, 'Provenance').innerText()).toMatch(/commit abc1234[\s\S]*yosys\s+0.70/);

    await go(page, '#/run/local:broken', 'broken');
    expect(await page.locator('.glance').innerText()).toMatch(/route: It died[\s\S]*route\/log[\s\S]*no figure/);

    await go(page, '#/trends', 'Trends of nightly');
    expect(await page.locator('.strip span').evaluateAll((marks) => marks.map((mark) => mark.className))).toEqual([
      ...['pass', 'fail', 'pass'],
    ]);
    await page.getByRole('img', { name: 'Die area over 3 runs of the suite, with 1 regression' }).waitFor();
    expect(await page.locator('.notice.bad').innerText()).toContain('dieAreaMm2');
  });

  it('fits a narrow screen, and follows or overrides the dark theme', async () => {
    const page = await open(someRuns(), '', { viewport: { width: 360, height: 740 }, colorScheme: 'dark' });
    const pages = {
      '#/run/local:latest': 'latest',
      '#/compare/local:racy/published:paper': 'Side',
      '#/trends': 'Trends',
      '#/': 'latest',
    };
    for (const [hash, heading] of Object.entries(pages)) {
      await go(page, hash, heading);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), hash).toBe(360);
      const rightEdges = await page
        .locator('.even td, .runs td')
        .evaluateAll((cells) => cells.map((cell) => cell.getBoundingClientRect().right));
      expect(Math.max(0, ...rightEdges), hash).toBeLessThan(360);
    }
    const brightness = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await brightness()).toBeLessThan(50);
    await page.getByRole('button', { name: 'Switch to the light theme' }).click();
    expect(await brightness()).toBeGreaterThan(200);
  });

  it('keeps names that hold markup as text, in tooltips too', async () => {
    const worstPath = { from: MARKUP, to: MARKUP, slackNs: 0, points: [{ pin: MARKUP, cell: MARKUP, arrivalNs: 1 }] };
    const result = madeUp({
      id: MARKUP,
      warnings: [MARKUP],
      settings: { [MARKUP]: MARKUP },
      measured: { worstPath, vtSpread: [{ name: MARKUP, instances: 1 }] },
    });
    const page = await open(scratch({ '<script> #1%/result.json': JSON.stringify(result) }));
    await page.locator('h1 a').click();
    const bar = card(page, 'Vt spread').locator('.chart');
    await bar.locator('svg path[fill="#1d5fd1"]').hover();
    await poll(() => bar.locator('strong').allTextContents()).toEqual([MARKUP]);
    expect(await page.locator('h1').textContent()).toBe(MARKUP);
    expect(await page.evaluate(() => [window.ran, document.querySelectorAll('main script, main img').length])).toEqual([
      undefined,
      0,
    ]);
  });

  it('shows the recorded runs, marked as such, when there is no local one', async () => {
    const page = await open(path.join(scratch(), 'no runs yet'));
    const { runs } = listRuns([RECORDED_DIR]);
    expect(await page.locator('.runs .badge.recorded').count()).toBe(runs.length);
    expect(await page.locator('h1').innerText()).toMatch(/^opsc-1024-asap7(?!-)/);
    expect(await card(page, 'Published designs').innerText()).toContain('Gross2017');
  });

  slowTest('holds 1000 runs, and draws one page of them at a time', async () => {
    const text = JSON.stringify(madeUp({ id: 'ID' }));
    const files = Array.from({ length: 1000 }, (_, at) => [`r${at}/result.json`, text.replace('"ID"', `"bulk${at}"`)]);
    const dir = scratch(Object.fromEntries(files));
    expect(buildDashboard(dir).html.toString()).toContain('800 older runs are not on this page');
    const page = await open(dir);
    await page.getByRole('searchbox').fill('bulk');
    await page.getByRole('button', { name: 'Run', exact: true }).click();
    await page.getByRole('button', { name: 'Next' }).click();
    expect(await page.getByRole('status').innerText()).toContain('51–100 of 1,000');
    expect(await listed(page)).toEqual(Array.from({ length: 50 }, (_, at) => `bulk${50 + at}`));
  });
});
