import fs from 'node:fs';
import path from 'node:path';
import { commonClockHz, setupCorners } from '../../../signoff/closure.js';
import type { CornerTiming } from '../../../signoff/measurements/timing.js';
import type { Measurements } from '../../../signoff/measurements.js';
import type { RunPlan } from '../../backend.js';
import { ToolError } from '../../errors.js';
import { type MacroClock, withMacroPeriods } from '../../macros/periods.js';
import type { Json, Stage, StageContext } from '../../runner/stage.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import type { Analysed } from '../analysis.js';
import { readPathReport } from '../openroad/path-report.js';
import { openRoadStage } from '../openroad/stage.js';
import { viewsStep } from './views.js';

export interface TimingMetrics extends Pick<Measurements, 'worstPath' | 'slackHistogram' | 'clockTree'> {
  corners: (Omit<CornerTiming, 'fmaxHz'> & { leastPeriodNs: number | null })[];
  /** Counts of violations. */
  slew: number;
  capacitance: number;
  pulseWidth: number;
  unconstrained: number;
  /** Only where the user's constraints limit it, with the first nets beyond that. */
  fanout?: number;
  overfullNets?: string[];
  /** The first ports and pins that clock registers, and on which no constraint defines a clock. */
  undefinedClocks?: string[];
}

const BINS = 24;

/** Bins of equal width with an edge at zero, so that no bin mixes failing and passing endpoints. */
export function slackHistogram(slacksNs: readonly number[]): Measurements['slackHistogram'] {
  if (slacksNs.length === 0) return [];
  const [least, most] = [Math.min, Math.max].map((pick) => slacksNs.reduce((a, b) => pick(a, b)));
  const widthNs = Number(Math.max((most - least) / BINS, 0.001).toPrecision(1));
  const binOf = (slackNs: number): number => Math.floor(slackNs / widthNs);
  const counts = new Array<number>(binOf(most) - binOf(least) + 1).fill(0);
  for (const slackNs of slacksNs) counts[binOf(slackNs) - binOf(least)]++;
  const edge = (bin: number): number => Number(((binOf(least) + bin) * widthNs).toPrecision(10));
  return counts.map((endpoints, bin) => ({ fromNs: edge(bin), toNs: edge(bin + 1), endpoints }));
}

/** A corner that misses its target has its fmax cut to the four digits that are shown, so that the shown clock passes. */
export function cornerTimings({ corners }: Pick<TimingMetrics, 'corners'>): CornerTiming[] {
  return corners.map(({ leastPeriodNs, ...figures }) => {
    if (leastPeriodNs === null || leastPeriodNs <= 0) return { ...figures, fmaxHz: null };
    const hz = 1e9 / leastPeriodNs;
    const unit = 10 ** (Math.floor(Math.log10(hz)) - 3);
    return { ...figures, fmaxHz: (figures.setupSlackNs ?? 0) < 0 ? Math.floor(hz / unit) * unit : hz };
  });
}

/** One entry for each corner that was asked for, the run's own first. A corner that was not timed has no figures. */
export function askedTimings({ tech, corner }: RunPlan, metrics: Pick<TimingMetrics, 'corners'>): CornerTiming[] {
  const timed = cornerTimings(metrics);
  const others = tech.corners.map(({ name }) => name).sort((a, b) => a.localeCompare(b));
  return [...new Set([corner.used.name, ...others])].map(
    (name) =>
      timed.find((each) => each.corner === name) ?? {
        corner: name,
        setupSlackNs: null,
        holdSlackNs: null,
        fmaxHz: null,
      },
  );
}

function worstPathOf(dir: string, { worstPath }: TimingMetrics): TimingMetrics['worstPath'] {
  const report = (): string => fs.readFileSync(path.join(dir, 'worst-path.rpt'), 'utf8');
  return worstPath && readPathReport(report(), worstPath.corner as string, worstPath.slackNs);
}

/** The timer only warns of a pin or net that it cannot find, and then times the design without that load. */
function requireAllWires(log: string, logPath: string): void {
  const [, fault] = /^\[WARNING STA-\d+\] \S+\.spef line \d+, (.* not (?:found|connected).*)/m.exec(log) ?? [];
  if (fault) throw new ToolError(`The extracted wires do not fit the netlist: ${fault}`, 'failed', logPath);
}

export function timingStage(plan: RunPlan, openroad: Tool, on: Analysed): Stage {
  const { closeAt } = plan.config.timing;
  const views = viewsStep(plan);
  return openRoadStage(plan, openroad, {
    name: 'timing',
    ...on,
    procedures: ['measure', 'macro-clocks', ...views.procedures],
    corners: 'all',
    timed: true,
    data: { ...on, ...views.data },
    settings: { 'timing.closeAt': closeAt, ...views.settings },
    outputs: ['slacks.txt', ...(plan.dryRun ? [] : ['closure.json']), ...views.outputs],
    cost: costOf(plan, { seconds: 1100, memoryMb: 16500, diskMb: 5000, threads: 1 }),
    after({ dir, warn }: StageContext, log: string, written: Record<string, Json>): object {
      requireAllWires(log, path.join(dir, 'timing.log'));
      const { macroClocks = [], ...timed } = written as unknown as TimingMetrics & { macroClocks?: MacroClock[] };
      const metrics = {
        ...timed,
        corners: timed.corners.map((each) => withMacroPeriods(plan, each, macroClocks, warn)),
      };
      const timing = askedTimings(plan, metrics);
      const clockHz = commonClockHz(timing, setupCorners(timing, plan.corner.used.name, closeAt), plan.clockHz);
      // The clock that the run is credited with, for the stages that simulate it.
      const leastPeriodsNs = Object.fromEntries(metrics.corners.map((each) => [each.corner, each.leastPeriodNs]));
      fs.writeFileSync(path.join(dir, 'closure.json'), `${JSON.stringify({ schema: 1, clockHz, leastPeriodsNs })}\n`);
      const lines = fs.readFileSync(path.join(dir, 'slacks.txt'), 'utf8').split('\n');
      return {
        corners: metrics.corners,
        worstPath: worstPathOf(dir, metrics),
        slackHistogram: slackHistogram(lines.filter(Boolean).map(Number)),
      };
    },
  });
}
