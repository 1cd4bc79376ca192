import type { CornerTiming } from '../../../signoff/measurements/timing.js';
import { type Measurements, noMeasurements } from '../../../signoff/measurements.js';
import { InputError } from '../../errors.js';
import { agree, checksOf, cornerTiming, MISSED_CLOCK_CAVEAT, totalsOf, UM2_PER_MM2 } from '../figures.js';
import type { Report } from '../reports/report.js';

export interface FileReport extends Report {
  file: string;
}

/** In the order of the flow, each with the wires that its reports count. */
export const IMPORT_STAGES = {
  synth: 'none',
  floorplan: 'none',
  place: 'placement',
  cts: 'placement',
  route: 'extracted',
} as const;

export type ImportStage = keyof typeof IMPORT_STAGES;

const ORDER = Object.keys(IMPORT_STAGES) as ImportStage[];
const STAGE_FLAGS: readonly [RegExp, ImportStage][] = [
  [/-(post_?route|sign_?off)\b/i, 'route'],
  [/-post_?cts\b|^(ccopt|clock_opt)_design\b/i, 'cts'],
  [/-pre_?cts\b|^place_opt_design\b/i, 'place'],
  [/-pre_?place\b/i, 'floorplan'],
];

/** The stage that a report was written at, where it says so. */
function stageOf({ tool, command, kind, metrics }: Report): ImportStage | undefined {
  // Power by category comes without a banner, and unlike Innovus's it counts no instances.
  const isJoules = tool === null && kind === 'power' && metrics.instances === undefined;
  if (isJoules || /Genus|Compiler|Joules/.test(tool ?? '')) return 'synth';
  return STAGE_FLAGS.find(([flag]) => flag.test(command ?? ''))?.[1];
}

/** The latest stage among the reports, and the reports that can belong to it. */
export function latestStage(
  reports: readonly FileReport[],
  given: ImportStage | undefined,
): { stage: ImportStage; used: FileReport[]; warnings: string[] } {
  const latest = ORDER.findLast((name) => reports.some((report) => stageOf(report) === name));
  const isPlaced = reports.some((report) => stageOf(report) !== 'synth');
  const stage = given ?? (latest === 'synth' && isPlaced ? undefined : latest);
  if (!stage)
    throw new InputError(`The reports do not say at which stage they were made. Give --stage ${ORDER.join('|')}.`);
  const fits = (report: Report): boolean => (stageOf(report) ?? stage) === stage || report.kind === 'clock-gating';
  const used = reports.filter(fits);
  if (used.length === 0) throw new InputError(`None of the reports is of the stage ${stage}.`);
  const others = reports.filter((report) => !fits(report));
  return {
    stage,
    used,
    warnings: others.map(
      (report) => `${report.file} is left out: it is of ${stageOf(report)}, and the run of ${stage}.`,
    ),
  };
}

/** The figure that the reports share. Reports that differ in it are not of one run. */
export function sharedFigure(
  reports: readonly FileReport[],
  what: string,
  figureOf: (report: Report) => number | undefined,
): number | null {
  const [first, ...rest] = reports.flatMap((report) => {
    const value = figureOf(report);
    return value === undefined ? [] : [{ file: report.file, value }];
  });
  const odd = rest.find(({ value }) => !agree(value, first.value));
  if (!odd) return first?.value ?? null;
  throw new InputError(
    `${first.file} and ${odd.file} differ in ${what} (${first.value} and ${odd.value}). Import the reports of one run at a time.`,
  );
}

/** By view where a summary has a view of the corner's name. Otherwise the worst slack of all is put down to the corner. */
function timingOf(reports: readonly Report[], corner: string, clockHz: number): CornerTiming[] {
  const slacksOf = ({ details: { viewSlackNs = {} }, metrics }: Report): Record<string, number | undefined> =>
    Object.hasOwn(viewSlackNs, corner) ? viewSlackNs : { [corner]: metrics.wns_ns };
  const worst = (view: string, check: 'setup' | 'hold'): number | null => {
    const slacks = reports.flatMap((report) => (report.details.check === check ? (slacksOf(report)[view] ?? []) : []));
    return slacks.length > 0 ? Math.min(...slacks) : null;
  };
  return [...new Set([corner, ...reports.flatMap((report) => Object.keys(slacksOf(report)))])]
    .map((view) => ({
      ...cornerTiming(view, clockHz, worst(view, 'setup'), worst(view, 'hold')),
      ...totalsOf(reports, view, ({ details }) => view === corner && !Object.hasOwn(details.viewSlackNs ?? {}, corner)),
    }))
    .filter(({ setupSlackNs, holdSlackNs }) => setupSlackNs !== null || holdSlackNs !== null);
}

function powerOf(reports: readonly FileReport[], warnings: string[]): Pick<Measurements, 'power' | 'activity'> {
  if (sharedFigure(reports, 'total power', ({ metrics }) => metrics.total_power_w) === null) {
    return { power: null, activity: null };
  }
  const report = reports.find(({ metrics }) => metrics.internal_power_w !== undefined);
  const {
    internal_power_w: internalW,
    switching_power_w: switchingW,
    leakage_power_w: leakageW,
  } = report?.metrics ?? {};
  if (!report || internalW === undefined || switchingW === undefined || leakageW === undefined) {
    warnings.push('The run has no power, because no report splits it into internal, switching and leakage.');
    return { power: null, activity: null };
  }
  const power = { internalW, switchingW, leakageW };
  const { activityFile, activityCoverage } = report.details;
  if (activityFile && activityCoverage !== undefined) {
    const source = /\.saif\b/i.test(activityFile) ? 'saif' : 'vcd';
    return { power, activity: { source, frames: null, coverage: activityCoverage, delays: null } };
  }
  if (activityFile !== null) {
    warnings.push(
      `${report.file} does not say how much of the design had recorded activity, so it counts as vectorless.`,
    );
  }
  return { power, activity: { source: 'vectorless', frames: null, coverage: null, delays: null } };
}

/** What reports of one stage say together. */
export function measureReports(
  reports: readonly FileReport[],
  { stage, corner, clockHz }: { stage: ImportStage; corner: string; clockHz: number },
): { measurements: Measurements; warnings: string[] } {
  const warnings: string[] = [];
  const figure = (what: string, of: (report: Report) => number | undefined): number | null =>
    sharedFigure(reports, what, of);
  const inMm2 = (um2: number | null): number | null => um2 && um2 / UM2_PER_MM2;
  // A design summary counts fill cells too, and so may a power report.
  const counting = reports.filter(({ kind }) => kind !== 'design-summary' && kind !== 'power');
  const areaUm2 =
    sharedFigure(counting, 'cell area', ({ metrics }) => metrics.area_um2) ??
    figure('cell area', ({ details }) => details.logicAreaUm2);
  const timing = timingOf(reports, corner, clockHz);
  if ((timing[0]?.setupSlackNs ?? 0) < 0) warnings.push(MISSED_CLOCK_CAVEAT);
  const paths = reports.flatMap(({ details }) => (details.check === 'setup' ? (details.worstPath ?? []) : []));
  const gated = figure('gated flip-flops', ({ metrics }) => metrics.gated_flip_flops);
  const total = figure('flip-flops', ({ metrics }) => metrics.total_flip_flops);
  const checks = checksOf(reports);
  const measurements: Measurements = {
    ...noMeasurements(),
    stage,
    idealClock: ORDER.indexOf(stage) < ORDER.indexOf('cts'),
    parasitics: IMPORT_STAGES[stage],
    instances: sharedFigure(counting, 'instances', ({ metrics }) => metrics.instances),
    cellAreaMm2: inMm2(areaUm2),
    dieAreaMm2: inMm2(figure('die area', ({ details }) => details.dieAreaUm2)),
    wireLengthUm: figure('wire length', ({ details }) => details.wireLengthUm),
    timing,
    worstPath: paths.toSorted((a, b) => a.slackNs - b.slackNs)[0] ?? null,
    drcViolations: checks.find(({ name }) => name === 'routing')?.value ?? null,
    ...powerOf(reports, warnings),
    registers: gated === null || total === null ? null : { total, gated },
    checks,
  };
  if (stage === 'route' && measurements.drcViolations === null) {
    warnings.push('There is no DRC report, so the routing is not known to be clean.');
  }
  return { measurements, warnings };
}
