import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { importedResult } from '../../flow/cadence/import/run.js';
import { parseReports } from '../../flow/cadence/reports/parse.js';
import { cli, cliJson, scratch } from '../support/cli.js';

const at = (name) => fileURLToPath(new URL(`reports/${name}`, import.meta.url));
const ROUTED = [
  'innovus-setup.summary',
  'innovus-hold.summary',
  'innovus-path.rpt',
  'innovus-area.rpt',
  'innovus-power.rpt',
  'innovus-summary.rpt',
  'innovus-drc-clean.rpt',
];
const FACTS = { design: 'opsc-32', tech: 'tsmc16', corner: 'tt0p8v' };

function resultOf(names, facts = {}, edit = (text) => text) {
  const reports = names.flatMap((file) =>
    parseReports(edit(fs.readFileSync(at(file), 'utf8')), file).map((report) => ({ file, ...report })),
  );
  return importedResult('lab', reports, { ...FACTS, ...facts });
}

describe('the command', () => {
  test('prints the figures of each report, and writes nothing', async () => {
    const cwd = scratch();
    const files = [at('genus-area.rpt'), at('innovus-hold-path.rpt')];
    const { json, exitCode } = await cliJson(['import', ...files, '--time-unit', 'ns'], { cwd });
    expect(exitCode).toBe(0);
    expect(json.reports).toMatchObject([
      { file: files[0], metrics: { area_um2: 2400.5, instances: 4000 } },
      { file: files[1], metrics: { wns_ns: -2.25 } },
    ]);
    expect(fs.readdirSync(cwd)).toEqual([]);
  });

  test('refuses an unknown file with status 2', async () => {
    const cwd = scratch({ 'notes.txt': 'area: 12' });
    const { exitCode, stderr } = await cli(['import', at('genus-area.rpt'), 'notes.txt'], { cwd });
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('notes.txt is not a Genus or Innovus report')]);
  });

  test('makes a run that show, compare and dashboard take, and never replaces a run of the flow', async () => {
    const cwd = scratch();
    const facts = Object.entries(FACTS).flatMap(([key, value]) => [`--${key}`, value]);
    const save = (name, files) => cli(['import', ...files.map(at), '--name', name, ...facts], { cwd });
    expect((await save('routed', ROUTED)).stdout).toMatch(/32(\.0)? Gb\/s/);
    expect((await save('mapped', ['genus-qor.rpt'])).exitCode).toBe(0);
    expect((await cli(['show', 'routed'], { cwd })).stdout).toMatch(/0\.344 pJ\/bit/);
    expect((await cli(['compare', 'routed', 'mapped'], { cwd })).stdout).toMatch(/routed.*mapped/s);
    await cli(['dashboard', '--out', 'd.html'], { cwd });
    expect(fs.readFileSync(path.join(cwd, 'd.html'), 'utf8')).toContain('Imported from');

    const file = path.join(cwd, 'runs/routed/result.json');
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('"import"', '"open"'));
    expect((await save('routed', ROUTED)).stderr).toMatch(/an import does not replace/);
  });
});

describe('the run', () => {
  test('has the figures of merit, with the clock that the reports state and without fill cells', () => {
    const result = resultOf(ROUTED);
    expect(result).toMatchObject({
      status: 'closed',
      stage: 'route',
      parasitics: 'extracted',
      tech: { name: 'tsmc16', nodeNm: 16 },
      clockHz: 1e9,
      throughputGbps: 32,
      instances: 4500,
      cellAreaMm2: 0.002700125,
      dieAreaMm2: 0.004,
      drcViolations: 0,
      activity: { source: 'saif', coverage: 0.999 },
      timing: [{ corner: 'tt0p8v', setupSlackNs: 0.02, holdSlackNs: 0.004 }],
      provenance: { backend: 'import', tools: { innovus: '21.15-s110_1' } },
      projection: null,
    });
    expect(result.energyPjPerBit).toBeCloseTo(11.01 / 32, 9);
  });

  test('never claims a clock that was missed', () => {
    const result = resultOf(['genus-qor.rpt', 'genus-area.rpt'], {}, (text) => text.replace(/^.* Power .*/gm, ''));
    expect(result).toMatchObject({ status: 'violations', stage: 'synth', powerW: null, dieAreaMm2: null });
    expect(result.throughputGbps).toBeCloseTo(32 / 1.0125, 9);
  });

  test('leaves out reports of an earlier stage, and says so', () => {
    const result = resultOf([...ROUTED, 'genus-qor.rpt', 'genus-power.rpt', 'genus-clock-gating.rpt']);
    expect(result).toMatchObject({ status: 'closed', instances: 4500, registers: { total: 1000, gated: 900 } });
    expect(result.warnings).toContainEqual(expect.stringMatching(/genus-qor.rpt is left out/));
  });

  test('does not pass power as annotated without coverage', () => {
    const unknown = resultOf(ROUTED, {}, (text) => text.replace(/.*annotation coverage.*/, ''));
    expect(unknown.activity.source).toBe('vectorless');
    const poor = resultOf(ROUTED, {}, (text) => text.replace('4995/5000', '0/5000'));
    expect(poor).toMatchObject({ status: 'failed', energyPjPerBit: null });
  });

  test('keeps views apart when one is called as the corner is', () => {
    const slow = '|slow                |  0.500  | -0.300  |   N/A   |\n';
    const edit = (text) =>
      text.replace(/^\|typical {13}/m, `${slow}|tt0p8v              `).replace(/(WNS.*) 0\.020/, '$1-0.300');
    const timing = (corner) => resultOf(['innovus-setup.summary'], { corner, clock: '1GHz' }, edit).timing;
    expect(timing('tt0p8v').map(({ corner, setupSlackNs }) => [corner, setupSlackNs])).toEqual([
      ['tt0p8v', 0.02],
      ['slow', -0.3],
    ]);
    expect(timing('tt0p9v')).toMatchObject([{ corner: 'tt0p9v', setupSlackNs: -0.3 }]);
  });

  test('counts violations', () => {
    expect(resultOf([...ROUTED, 'innovus-drc.rpt'])).toMatchObject({ status: 'violations', drcViolations: 1 });
  });

  test.each([
    [
      ['genus-area.rpt'],
      { design: undefined, tech: undefined, corner: undefined },
      /--design.*--tech.*--corner.*--clock/s,
    ],
    [ROUTED, { clock: '1.2GHz' }, /period of 1 ns/],
    [ROUTED, { corner: 'ssg0p72v' }, /power report is at 0.8 V/],
    [ROUTED, { design: 'opsc-33' }, /not a named design/],
    [['innovus-area.rpt'], { clock: '1GHz' }, /Give --stage/],
  ])('is refused for %j with %j', (names, facts, message) => {
    expect(() => resultOf(names, facts)).toThrow(message);
  });

  test('is refused when the reports are of two runs', () => {
    const grown = (text) => text.replace('Count             4000', 'Count             5000');
    expect(() => resultOf(['genus-qor.rpt', 'genus-area.rpt'], {}, grown)).toThrow(/differ in instances/);
    const renamed = (text) => (text.includes('Wireload') ? text.replace('opsc_decoder', 'other') : text);
    expect(() => resultOf(['genus-qor.rpt', 'genus-area.rpt'], {}, renamed)).toThrow(/different designs/);
  });
});
