// The dashboard over days of use: suites, comparisons, failures, and a server with open tabs.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { addToHistory } from '../../flow/results/history.js';
import { serveDashboard } from '../../flow/results/serve.js';
import { baselineCaseOf } from '../../signoff/regress/baseline.js';
import { judgeCase } from '../../signoff/regress/judge-case.js';
import { reportAsText } from '../../signoff/regress/render.js';
import { chromiumPath } from '../support/browser.js';
import { cli, root, scratch } from '../support/cli.js';
import { atSupply, decoding, detailed, madeUp, store, timing } from './made-up.js';
import { card, go, listed, poll, saved, sharedBrowser } from './page.js';

const run = (cellAreaMm2 = 0.012, llrBits = 5) =>
  decoding('a', 4.9, 0.1, { measured: { cellAreaMm2 }, settings: { 'design.llrBits': llrBits } });
const [USUAL, LARGER] = [run(), run(0.013)];

/** Adds a night, on which each of `results` is judged as the case of that name. */
function night(dir, day, results, { suiteCases = Object.keys(results), accepting = false, baseline = USUAL } = {}) {
  const cases = Object.entries(results).map(([name, result]) =>
    judgeCase({ name, rules: {}, result, elapsedSeconds: 1 }, baselineCaseOf(name, baseline), accepting),
  );
  const createdAt = new Date(Date.UTC(2025, 0, 1, 12) + (day - 1) * 86_400_000).toISOString();
  const facts = { commit: null, passed: cases.every(({ passed }) => passed), baselineUpdated: accepting, warnings: [] };
  const report = { schema: 1, suite: 'nightly', createdAt, cases, suiteCases, ...facts };
  addToHistory(dir, report);
  return report;
}

const strips = (page) =>
  page
    .locator('.strip')
    .evaluateAll((all) => all.map((strip) => [...strip.children].map((mark) => mark.className).join(' ')));
const textsOf = (chart) => chart.locator('svg text').allTextContents();

/** What a table or a chart hides, and the labels that stand twice on an axis. */
function flaws(page) {
  return page.evaluate(() => {
    const found = [...document.querySelectorAll('.scroll')]
      .filter((each) => innerWidth > 700 && each.scrollWidth > each.clientWidth + 1)
      .map((each) => `${each.ariaLabel} scrolls`);
    for (const chart of document.querySelectorAll('.chart')) {
      const frame = chart.getBoundingClientRect();
      const seen = new Set();
      for (const text of chart.querySelectorAll('text')) {
        const { left, right, top, bottom } = text.getBoundingClientRect();
        if (left < frame.left - 1 || right > frame.right + 1 || top < frame.top - 2 || bottom > frame.bottom + 2) {
          found.push(`${chart.ariaLabel} cuts ${text.textContent}`);
        }
        const isOfTrend = chart.ariaLabel.includes('runs of the suite') && !/^\d+ [A-Z][a-z]+$/.test(text.textContent);
        if (isOfTrend && seen.has(text.textContent)) found.push(`${chart.ariaLabel} repeats ${text.textContent}`);
        seen.add(text.textContent);
      }
    }
    return document.documentElement.scrollWidth > innerWidth ? [...found, 'the page scrolls sideways'] : found;
  });
}

describe.skipIf(!chromiumPath)('in Chromium', () => {
  const { open, newWindow } = sharedBrowser();

  it('tells of a night that passed with other figures: what moved and why, as the terminal does', async () => {
    const dir = scratch();
    const reports = [USUAL, USUAL, run(0.01, 4), run(0.01, 4)].map((tiny, at) => night(dir, at + 1, { tiny }));
    const page = await open(dir, '#/trends');
    expect(await strips(page)).toEqual(['pass pass moved pass']);
    const told = await page.locator('.notice li').allInnerTexts();
    expect(told).toEqual([expect.stringMatching(/^3 Jan 2025/)]);
    for (const text of [told[0], reportAsText(reports[2])]) {
      expect(text).toMatch(/cellAreaMm2.*0.0120 mm².*0.0100 mm².*-17%[\s\S]*setting design.llrBits 5 → 4/);
    }
    await page.getByRole('img', { name: /^Eb.N0 for FER 1e-3 over 4 runs/ }).waitFor();
  });

  it('still fails a suite after a night of one other case, and keeps each night in its column', async () => {
    const dir = scratch();
    night(dir, 1, { good: USUAL, bad: USUAL });
    night(dir, 2, { good: USUAL, bad: LARGER });
    night(dir, 3, { good: USUAL }, { suiteCases: ['good', 'bad'] });
    const page = await open(dir, '#/trends');
    expect(await page.locator('.title .badge').innerText()).toContain('failed');
    expect(await strips(page)).toEqual(['pass pass pass', 'pass fail skipped']);
    const lefts = await page.locator('.strip span').evaluateAll((marks) => marks.map((mark) => mark.offsetLeft));
    expect(lefts.slice(0, 3)).toEqual(lefts.slice(3));
  });

  it('marks a worse result that became the baseline as that, and not as a regression', async () => {
    const dir = scratch();
    night(dir, 1, { tiny: USUAL });
    night(dir, 1.01, { tiny: LARGER }, { accepting: true });
    night(dir, 1.02, { tiny: LARGER }, { baseline: LARGER });
    const page = await open(dir, '#/trends');
    expect(await strips(page)).toEqual(['pass baseline pass']);
    await poll(() => textsOf(card(page, 'Cell area'))).toContain('new baseline');
    expect(await textsOf(card(page, 'Cell area'))).not.toContain('regression');
    expect(await flaws(page)).toEqual([]);
  });

  it('gives each of 60 nights a tooltip, keeps the newest in view, and drops a case that has gone', async () => {
    const dir = scratch();
    for (let day = 1; day <= 60; day++)
      night(dir, day, { tiny: run(0.012 + day * 1e-6), ...(day < 59 && { gone: LARGER }) });
    const page = await open(dir, '#/trends');
    expect(await page.locator('.cases').innerText()).not.toMatch(/gone|failed/);
    const chart = card(page, 'Cell area').locator('.chart');
    await poll(() => textsOf(chart)).toContain('1 Mar');
    const days = await chart.evaluate((element) => {
      const instance = window.echarts.getInstanceByDom(element);
      return Array.from({ length: 60 }, (_, at) => {
        const [x, y] = instance.convertToPixel({ seriesIndex: 0 }, [at, 0.01203]);
        instance.dispatchAction({ type: 'showTip', x, y });
        return /\d+ \w+ 2025/.exec(element.textContent)?.[0];
      });
    });
    expect([new Set(days).size, days[0], days[59]]).toEqual([60, '1 Jan 2025', '1 Mar 2025']);
    expect(await flaws(page)).toEqual([]);
    await page.setViewportSize({ width: 390, height: 800 });
    const newest = await page.locator('.strip span').last().boundingBox();
    expect([newest.width > 2, newest.x + newest.width < 390]).toEqual([true, true]);
  });

  it('saves a comparison with its status, stage and warnings, and names a run that is missing', async () => {
    const dir = scratch();
    const missed = { stage: 'cts', parasitics: 'placement', timing: timing({ setupSlackNs: -0.5, fmaxHz: 400e6 }) };
    store(dir, madeUp({ id: 'met' }), madeUp({ id: 'missed', measured: missed, warnings: ['Nothing was gated.'] }));
    const page = await open(dir, '#/compare/local:met/local:lost/local:missed/published:paper');
    expect(await page.locator('.notice.bad').innerText()).toContain('lost is not on this page');
    const buttons = ['tables as CSV', 'tables as Markdown', 'tables as LaTeX', 'Throughput as CSV'];
    for (const name of buttons) {
      const [, text] = await saved(page.getByRole('button', { name: `Save ${name}` }));
      for (const fact of ['violations', 'post-CTS', 'Nothing was gated.', 'different stages', 'lost is not']) {
        expect(text, name).toContain(fact);
      }
    }
    expect((await saved(page.getByRole('button', { name: 'Save tables as BibTeX' })))[1]).toContain('@misc{Sural2020');
    expect((await textsOf(card(page, 'Throughput'))).join(' ')).toMatch(/missed.*post-\s?CTS, violations/);
  });

  it("charts a tree level's glitches as its table gives them", async () => {
    const dir = scratch();
    const cellGroups = madeUp().cellGroups.map((group) => ({ ...group, glitchW: 0.0008 }));
    store(dir, detailed({ measured: { cellGroups } }));
    const levels = card(await open(dir, '#/run/local:a'), 'Area and power by tree level');
    await poll(() => textsOf(levels)).toContain('25.0%');
    expect(await levels.locator('tr', { hasText: 'length 8' }).locator('td').last().textContent()).toBe('25.0%');
    expect((await saved(levels.getByRole('button', { name: 'CSV' })))[1]).toMatch(/^length 8,.*,0\.25$/m);
  });

  it('sets the cell area of a run to synth beside cell areas, with a mark of its own', async () => {
    const dir = scratch();
    const early = { stage: 'synth', parasitics: 'none', idealClock: true, dieAreaMm2: null, die: null };
    const placed = madeUp({ id: 'placed', measured: { stage: 'place', parasitics: 'placement' } });
    store(dir, placed, madeUp({ id: 'early', measured: early, provenance: { createdAt: '2025-02-01T00:00:00Z' } }));
    const page = await open(dir);
    expect(await page.locator('.tile').nth(1).innerText()).toMatch(/^Cell area[\s\S]*after synthesis[\s\S]*0.47 mm²$/);
    const scatter = card(page, 'Energy against area efficiency');
    await poll(() => textsOf(scatter)).toContain('cell area, no die');
    const symbols = await scatter.locator('.chart').evaluate((element) => {
      const points = window.echarts
        .getInstanceByDom(element)
        .getOption()
        .series.flatMap(({ data }) => data);
      return Object.fromEntries(points.map(({ name, symbol }) => [name, symbol]));
    });
    expect(symbols.early).not.toBe(symbols.placed);
    await go(page, '#/compare/local:early/local:placed/published:paper', 'Side by side');
    expect(await textsOf(card(page, 'Cell area'))).toEqual(expect.arrayContaining(['0.0120 mm²', '0.512 mm²']));
    expect((await textsOf(card(page, 'Die area'))).join()).not.toContain('early');
  });

  it("shows a failed run's log, its full path and the user's file, and no file from outside the runs", async () => {
    const log = `${'reading\n'.repeat(9000)}placing\nError: tweak.tcl:2: invalid command name "set_foo"\n    while executing\n`;
    const home = scratch({ 'runs/broken/place/place.log': log, 'private.txt': 'not for the page' });
    const failure = { stage: 'place', kind: 'failed', message: 'openroad exited with status 1.' };
    const settings = { 'hooks.place.after': ['scripts/tweak.tcl'], 'rtl.files': ['./top.v'] };
    const failed = (id, logPath) => madeUp({ id, settings, failure: { ...failure, logPath } });
    store(path.join(home, 'runs'), failed('broken', 'place/place.log'), failed('other', '../../private.txt'));
    const page = await open(path.join(home, 'runs'), '#/run/local:broken');
    expect((await page.locator('.glance .notice li').allInnerTexts()).slice(1)).toEqual([
      `Log: ${path.join(home, 'runs/broken/place/place.log')}`,
      'Your file: scripts/tweak.tcl (hooks.place.after)',
    ]);
    expect(await page.locator('pre').innerText()).toMatch(
      /^(reading\n){5}placing\nError: .*set_foo"\n +while executing$/,
    );
    expect(fs.readFileSync(path.join(home, 'runs/dashboard.html'), 'utf8').includes('not for the page')).toBe(false);
  });

  it('follows a run and an import in seven tabs, which keep their filters and ticks', async () => {
    const dir = scratch();
    store(dir, madeUp({ id: 'mine-1' }), madeUp({ id: 'other' }));
    const server = await serveDashboard(dir, 0);
    const newTab = await newWindow();
    onTestFinished(server.close);
    const tabs = [];
    while (tabs.length < 6) tabs.push(await newTab(`${server.url}#/compare`));
    const page = await newTab(server.url);
    await page.getByRole('checkbox', { name: 'Select mine-1' }).check();
    await page.getByRole('searchbox').fill('min');
    const top = await page.evaluate(() => scrollY);
    const follow = (id) =>
      Promise.all(tabs.map((tab) => poll(() => tab.locator('option').allTextContents()).toContain(id)));

    store(dir, madeUp({ id: 'mine-2' }));
    await follow('mine-2');
    await poll(() => listed(page)).toEqual(['mine-1', 'mine-2']);
    expect(await page.evaluate(() => scrollY)).toBe(top);
    await page.keyboard.type('e');
    expect(await page.getByRole('searchbox').inputValue()).toBe('mine');

    // The first tab held the stream for all of them.
    await tabs.shift().close();
    const facts = ['--design', 'opsc-32', '--tech', 'lab', '--node', '16', '--corner', 'tt0p8v', '--clock', '1GHz'];
    const report = path.join(root, 'test/cadence/reports/genus-area.rpt');
    expect((await cli(['import', report, '--name', 'mine-3', '--runs-dir', dir, ...facts])).exitCode).toBe(0);
    await follow('mine-3');
    await poll(() => listed(page)).toContain('mine-3');
    expect(await page.getByRole('checkbox', { name: 'Select mine-1' }).isChecked()).toBe(true);
    expect(fs.readFileSync(path.join(dir, 'dashboard.html'), 'utf8').includes('mine-3')).toBe(true);
    for (const tab of [...tabs, page]) await tab.goto('about:blank');
  });

  it('comes back to the same place and the same case', async () => {
    const dir = scratch();
    store(dir, USUAL);
    night(dir, 1, { first: USUAL, second: USUAL });
    const page = await open(dir, '#/trends', { viewport: { width: 1280, height: 600 } });
    await page.getByRole('radio', { name: 'second' }).check();
    await page.evaluate(() => scrollTo(0, 333));
    await go(page, '#/run/local:a', 'a');
    await page.goBack();
    await page.getByRole('heading', { level: 2, name: 'second' }).waitFor();
    expect(await page.evaluate(() => scrollY)).toBe(333);
  });

  it('cuts nothing off at 1280 px, and names each value in a comparison of six at 390 px', async () => {
    const dir = scratch();
    const ids = ['nightly-opsc-1024-tuned-ihp-sg13g2-20250131-020000', 'opsc-32-nangate45-groute-1a2b3c4d', 'c', 'd'];
    const measured = {
      stage: 'groute',
      parasitics: 'global-route',
      timing: timing({ setupSlackNs: -0.5, fmaxHz: 400e6 }, -1),
    };
    store(dir, ...ids.map((id) => decoding(id, 4.9, 0.1, { measured })));
    const page = await open(dir);
    const six = `#/compare/${ids.map((id) => `local:${id}`).join('/')}/published:paper/published:Gross2017`;
    const pages = { '#/': '', '#/run/recorded:opsc-1024-asap7': 'opsc-1024-asap7', [six]: 'Side by side' };
    for (const [hash, heading] of Object.entries(pages)) {
      await go(page, hash, heading);
      expect(await flaws(page), hash).toEqual([]);
    }
    await page.setViewportSize({ width: 390, height: 800 });
    const cells = card(page, 'Figures').locator('tbody tr').first().locator('td');
    const names = await cells.evaluateAll((all) => all.map((cell) => getComputedStyle(cell, '::before').content));
    expect(names).toEqual([...ids, 'paper', 'Gross2017'].map((name) => `"${name}"`));
    await poll(() => flaws(page)).toEqual([]);
  });

  it('plots energy and fmax against supply, and says from what a corner is derived and how well', async () => {
    const dir = scratch();
    store(dir, atSupply(0.8), atSupply(0.9), atSupply(1.1));
    const page = await open(dir, '#/run/local:at-0.8');
    expect(await page.locator('.glance .basis').innerText()).toContain(
      'tt0p8v (derived from tt1p1v, mean error 3.00% in delay and 2.00% in energy) at 0.8 V',
    );
    await go(page, '#/', 'at-');
    expect(await page.locator('.runs tr', { hasText: 'at-0.9' }).innerText()).toContain('derived from tt1p1v');
    // The recorded runs on asap7 have a card of their own.
    const supplies = card(page, 'Energy and fmax against supply').filter({ hasNotText: 'on asap7' });
    expect((await saved(supplies.getByRole('button', { name: 'Save fmax against supply as CSV' })))[1]).toMatch(
      /^at-0.8,0.8,800000000,tt1p1v,.*\nat-0.9,0.9,900000000,tt1p1v,.*\nat-1.1,1.1,1100000000,,/m,
    );
    await supplies.getByRole('img', { name: 'Energy per bit against supply' }).waitFor();
  });
});
