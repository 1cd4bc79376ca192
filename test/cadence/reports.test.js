import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseReports } from '../../flow/cadence/reports/parse.js';
import { readReports } from '../../flow/cadence/reports/read.js';
import { readSkew } from '../../flow/cadence/reports/skew.js';
import { InputError } from '../../flow/errors.js';
import { scratch } from '../support/cli.js';

const text = (name) => fs.readFileSync(new URL(`reports/${name}`, import.meta.url), 'utf8');
const parse = (content, options) => parseReports(content, 'x.rpt', options)[0];
const edited = (name, from, to) => {
  expect(text(name)).toMatch(from);
  return text(name).replace(from, to);
};

const synthesised = { area_um2: 2400.5, instances: 4000 };
const split = { total_power_w: 0.00901, leakage_power_w: 1e-5, internal_power_w: 0.006, switching_power_w: 0.003 };
const met = { tns_ns: 0, violating_paths: 0, density_percent: 67.5 };
const EXPECTED = {
  'genus-area.rpt': synthesised,
  'rc-area.rpt': { area_um2: 2400, instances: 4000 },
  'genus-gates.rpt': { ...synthesised, sequential_instances: 1000, leakage_power_w: 1e-7 },
  'genus-qor.rpt': {
    ...synthesised,
    sequential_instances: 1000,
    wns_ns: -0.0125,
    tns_ns: -0.3,
    violating_paths: 40,
    total_power_w: 0.009,
    leakage_power_w: 1e-7,
  },
  'genus-steps.rpt': { area_um2: 2401, instances: 4000, wns_ns: -0.012, tns_ns: -1.3, violating_paths: 40 },
  'genus-clock-gating.rpt': { clock_gating_instances: 12, gated_flip_flops: 900, total_flip_flops: 1000 },
  'genus-power.rpt': split,
  'rc-power.rpt': { instances: 4000, ...split, total_power_w: 1e-5 + 0.009 },
  'rc-timing.rpt': { wns_ns: -0.012 },
  'innovus-path.rpt': { wns_ns: 0.02 },
  'innovus-hold-path.rpt': { wns_ns: -0.00225 },
  'innovus-setup.summary': { wns_ns: 0.02, ...met },
  'innovus-hold.summary': { wns_ns: 0.004, ...met },
  'innovus-area.rpt': { area_um2: 2700.125, instances: 4500 },
  'innovus-power.rpt': {
    instances: 4500,
    total_power_w: 0.01101,
    leakage_power_w: 1e-5,
    internal_power_w: 0.007,
    switching_power_w: 0.004,
  },
  'innovus-summary.rpt': { area_um2: 3800, instances: 6000, density_percent: 100 },
  'innovus-drc-clean.rpt': { drc_violations: 0 },
  'innovus-drc.rpt': { drc_violations: 1 },
  'innovus-connectivity.rpt': { connectivity_violations: 0 },
  'innovus-antenna.rpt': { antenna_violations: 0 },
};
const NAMES = Object.keys(EXPECTED);

/** Turns runs of spaces that end at a tab stop into tabs, as some editors do. */
const withTabs = (content) => content.replace(/.{8}/g, (eight) => eight.replace(/ {2,}$/, '\t'));
const SAVED = {
  plain: (content) => content,
  CRLF: (content) => content.replaceAll('\n', '\r\n'),
  BOM: (content) => `\ufeff${content}`,
  'UTF-16': (content) => Buffer.from(`\ufeff${content}`, 'utf16le'),
  gzip: (content) => zlib.gzipSync(content),
  'a title': (content) => `Results of run 7\n\n${content}`,
  'no last newline': (content) => content.trimEnd(),
  tabs: (content) => withTabs(content.replaceAll('\t', ' ')),
  indented: (content) => content.replace(/^/gm, '    '),
};

describe.each(NAMES)('%s', (name) => {
  test('gives its figures however it was saved', () => {
    const dir = scratch(Object.fromEntries(Object.entries(SAVED).map(([how, save]) => [how, save(text(name))])));
    for (const how of Object.keys(SAVED)) {
      expect({ how, metrics: readReports(path.join(dir, how)).map((report) => report.metrics) }).toEqual({
        how,
        metrics: [EXPECTED[name]],
      });
    }
  });

  test('cut short after any line, is refused or gives no wrong figure', () => {
    const lines = text(name).split('\n');
    // A list of paths has no end mark, so one that is cut between two paths is a valid shorter list.
    if (/timing|hold-path/.test(name)) return expect(() => parse(lines.slice(0, 5).join('\n'))).toThrow(InputError);
    for (let count = 0; count < lines.length; count++) {
      let metrics;
      try {
        metrics = parse(lines.slice(0, count).join('\n')).metrics;
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        continue;
      }
      expect(EXPECTED[name]).toMatchObject(metrics);
    }
  });
});

describe('columns are found by their headings', () => {
  test('in another order', () => {
    const report = 'Instance  Total Area  Net Area  Cell Area  Cell Count\n-----\ntop  30.0  10.0  20.0  7\n';
    expect(parse(report).metrics).toEqual({ area_um2: 20, instances: 7 });
  });

  test('beside one that is not known', () => {
    const report = 'Instance Module Cell-Count Novelty Cell-Area\n-----\ntop NA 7 99 20.0\n';
    expect(parse(report).metrics).toEqual({ area_um2: 20, instances: 7 });
  });

  test('with the units that they name', () => {
    const summary = text('innovus-setup.summary').replaceAll('(ns)', '(ps)');
    expect(parse(summary).metrics.wns_ns).toBe(0.00002);
    expect(parse(edited('genus-power.rpt', 'Unit: uW', 'Unit: nW')).metrics.total_power_w).toBe(9.01e-6);
  });
});

describe('what a report does not print is stated', () => {
  test('the unit of time is taken from the option, or else from the size of the delays', () => {
    expect(parse(text('innovus-hold-path.rpt')).assumptions).toEqual([expect.stringContaining('ps is assumed')]);
    const told = parse(text('innovus-hold-path.rpt'), { timeUnit: 'ns' });
    expect([told.metrics.wns_ns, told.assumptions]).toEqual([-2.25, []]);
    expect(parse(text('innovus-path.rpt'), { timeUnit: 'ps' }).metrics.wns_ns).toBe(0.02);
    expect(parse(text('genus-qor.rpt')).assumptions.join()).toMatch(/µm².*ps/);
  });

  test('a violation too small to print is still one', () => {
    expect(parse(edited('innovus-setup.summary', / 0\.020/g, '-0.000')).metrics.wns_ns).toBe(-0.0005);
    expect(parse(edited('innovus-path.rpt', /0\.020/g, '0.000').replace('MET', 'VIOLATED')).metrics.wns_ns).toBe(
      -0.0005,
    );
    expect(parse(edited('innovus-path.rpt', /0\.020/g, '0.000')).metrics.wns_ns).toBe(0);
  });

  test('a summary without paths has no slack', () => {
    const report = parse(edited('innovus-setup.summary', /\| {2}1000 {3}\|/, '|    0    |'));
    expect(report.metrics).toEqual({ density_percent: 67.5 });
  });

  test('a count at the usual limit may be too low', () => {
    expect(parse(edited('innovus-drc.rpt', ': 1 Viols', ': 1000 Viols')).assumptions[0]).toMatch(/could be more/);
  });

  test('of a repeated report the last is used, and different ones are all read', () => {
    const later = edited('innovus-setup.summary', / 0\.020/g, ' 0.007');
    const reports = parseReports(
      [text('innovus-setup.summary'), later, text('innovus-hold.summary')].join('\n'),
      'log',
    );
    expect(reports.map(({ details, metrics }) => [details.check, metrics.wns_ns])).toEqual([
      ['setup', 0.007],
      ['hold', 0.004],
    ]);
    expect(reports[0].assumptions[0]).toMatch(/holds 2 .* the last one/);
  });
});

test('details: banner, views, path, activity', () => {
  expect(parse(text('rc-area.rpt'))).toMatchObject({ tool: 'RTL Compiler', design: 'opsc_decoder' });
  expect(parse(text('innovus-setup.summary'))).toMatchObject({
    tool: 'Innovus',
    version: '21.15-s110_1',
    details: { viewSlackNs: { typical: 0.02 }, ruleViolations: { max_cap: 0, max_tran: 0 } },
  });
  expect(parse(text('innovus-path.rpt')).details.worstPath).toEqual({
    from: 'a_reg/CK',
    to: 'b_reg/D',
    slackNs: 0.02,
    points: [
      { pin: 'a_reg/CK', cell: '(arrival)', arrivalNs: 0.1 },
      { pin: 'a_reg/Q', cell: 'FLOP', arrivalNs: 0.46 },
      { pin: 'g1/Y', cell: 'NAND', arrivalNs: 0.96 },
    ],
  });
  expect(parse(text('innovus-power.rpt')).details).toMatchObject({
    activityFile: 'activity.saif',
    activityCoverage: 0.999,
    clockPeriodNs: 1,
    voltageV: 0.8,
  });
});

test.each([
  ['genus-power.rpt', 'Unit: uW', 'Unit: hp', /unit "hp" is not known/],
  ['genus-power.rpt', /Power Unit.*/, '', /states the power unit is missing/],
  ['genus-power.rpt', '6.00000e+03', '6.00000e+04', /parts of the power/],
  ['genus-area.rpt', '2400.500', '2400,500', /3 numbers for the 4 columns/],
  ['genus-area.rpt', '2400.500', '240.500', /parts of the area/],
  ['genus-gates.rpt', /^logic.*\n/m, '', /parts of the cell count/],
  ['innovus-area.rpt', '2700.125', '27', /cut short/],
  ['innovus-setup.summary', '  all  ', '  any  ', /column "all" is missing/],
  ['innovus-setup.summary', 'WNS (ns)', 'WNS', /unit "WNS:" is not known/],
  ['innovus-path.rpt', 'MET', 'VIOLATED', /contradicts its slack/],
  ['innovus-hold-path.rpt', / +[|+].*\n/g, '', /--time-unit/],
  ['innovus-drc.rpt', /Total Violations.*/, '', /ends before its count/],
  ['innovus-summary.rpt', '3800.000 um^2', '3800.000 mm^2', /unit um\^2/],
  ['innovus-area.rpt', /[\s\S]*/, '**ERROR: (IMPVPA-22): no antenna data', /message of the tool: \*\*ERROR/],
  ['innovus-area.rpt', /[\s\S]*/, 'Chip area for module top: 12.5', /not a Genus or Innovus report/],
  ['innovus-area.rpt', /[\s\S]*/, '\n', /is empty/],
])('%s with %s as "%s" is refused', (name, from, to, message) => {
  expect(() => parse(edited(name, from, to))).toThrow(message);
});

test('a damaged gzip file is refused by name', () => {
  const dir = scratch({ 'a.gz': zlib.gzipSync(text('innovus-setup.summary')).subarray(0, 60) });
  expect(() => readReports(path.join(dir, 'a.gz'))).toThrow(/a\.gz.*gzip/);
});

test('mutated reports give finite figures or an error that names the file', () => {
  const junk = fc.constantFrom('', '\n', '|', ' ', '-', '(', ')', ':', '1e999', 'N/A', '----\n', '\t', '%', '0', 'x');
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(30), junk), { minLength: 1, maxLength: 4 });
  const property = fc.property(fc.constantFrom(...NAMES.map(text)), edits, (original, changes) => {
    const content = changes.reduce(
      (now, [at, cut, put]) => now.slice(0, at % (now.length + 1)) + put + now.slice((at % (now.length + 1)) + cut),
      original,
    );
    try {
      return parseReports(content, 'x.rpt').every(({ metrics }) => Object.values(metrics).every(Number.isFinite));
    } catch (error) {
      return error instanceof InputError && error.message.startsWith('x.rpt');
    }
  });
  fc.assert(property, { seed: 8, numRuns: 4000 });
});

const shared = process.env.OPSC_SHARED;
test.skipIf(!shared)('real reports give their expected figures (needs OPSC_SHARED)', () => {
  const dir = path.join(shared, 'reference/cadence/reports');
  const expected = Object.entries(JSON.parse(fs.readFileSync(path.join(dir, 'expected.json'), 'utf8')));
  expect(expected.length).toBeGreaterThan(0);
  const rounded = (metrics) => Object.fromEntries(Object.entries(metrics).map(([key, x]) => [key, x.toPrecision(9)]));
  for (const [name, metrics] of expected) {
    expect([name, ...readReports(path.join(dir, name)).map((report) => rounded(report.metrics))]).toEqual([
      name,
      rounded(metrics),
    ]);
  }
});

test.each([
  [{ 94: 32 }, 0],
  [{ 98: 2, 200: 5, 94: 32 }, 7],
  [{ 94: 1000 }, undefined],
])('of the connectivity problems %j, dangling wires are no violations', (problems, violations) => {
  const lines = Object.entries(problems).map(
    ([code, count]) => `${count} Problem(s) (IMPVFC-${code}): Its words.\n    `,
  );
  const summary = `${lines.join('')}${Object.values(problems).reduce((a, b) => a + b)} total info(s) created.`;
  const report = parse(edited('innovus-connectivity.rpt', 'Found no problems or warnings.', summary));
  expect([report.metrics.connectivity_violations, report.assumptions.at(-1)]).toEqual([
    violations,
    expect.stringContaining(`${problems[94]} dangling wires`),
  ]);
});

test("a summary gives each view's TNS and failing endpoints", () => {
  const rows = /(\|typical.*\n.*) 0\.000( {2}\| {3}N.*\n.* {4}0 {4}\|) {4}0/;
  const { details } = parse(edited('innovus-setup.summary', rows, '$1-1.250$2   17'));
  expect(details.viewTotals).toEqual({ typical: { tnsNs: -1.25, failing: 17 } });
});

test("skew is that of a corner's late delays, over all its skew groups", () => {
  const skews = ['typical', 'other', 'absent'].map((corner) => readSkew(text('innovus-skew.rpt'), corner));
  expect(skews).toEqual([{ skew: 0.03, latency: 0.13 }, { skew: 0.09, latency: 0.29 }, null]);
});
