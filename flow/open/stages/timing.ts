import fs from 'node:fs';
import path from 'node:path';
import type { Measurements } from '../../../signoff/measurements.js';
import type { RunPlan } from '../../backend.js';
import type { Stage, StageContext } from '../../engine/stage.js';
import { periodNs } from '../../stages/constraints.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import type { Analysed } from '../analysis.js';
import { openRoadStage } from '../openroad/stage.js';

export interface TimingMetrics extends Pick<Measurements, 'worstPath' | 'slackHistogram'> {
  corners: { corner: string; setupSlackNs: number | null; holdSlackNs: number | null; leastPeriodNs: number | null }[];
  /** Counts of violations. */
  slew: number;
  capacitance: number;
  pulseWidth: number;
  unconstrained: number;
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

export function timingStage(plan: RunPlan, openroad: Tool, on: Analysed): Stage {
  return openRoadStage(plan, openroad, {
    name: 'timing',
    ...on,
    procedures: ['hold', 'measure'],
    corners: 'all',
    timed: true,
    data: { ...on, periodNs: periodNs(plan), dividesClock: Boolean(plan.design.dividedClocks) },
    outputs: ['slacks.txt'],
    cost: costOf(plan, { seconds: 1000, memoryMb: 14000, diskMb: 10, threads: 1 }),
    after({ dir }: StageContext): object {
      const lines = fs.readFileSync(path.join(dir, 'slacks.txt'), 'utf8').split('\n');
      return { slackHistogram: slackHistogram(lines.filter(Boolean).map(Number)) };
    },
  });
}
