import { formatArea, formatClock, formatCount, formatEnergy, formatPercent, formatThroughput } from './format.js';
import type { RunResult } from './result.js';

type Basis = Pick<RunResult, 'stage' | 'parasitics' | 'activity' | 'corner' | 'tech'>;

/** A design that breaks hold works at no clock, so its throughput is never shown without this mark. */
export function holdMark({ violations }: Pick<RunResult, 'violations'>): string {
  return violations.some(({ name }) => name === 'hold') ? ' (hold not met)' : '';
}

export function vectorlessMark({ activity, powerW }: Pick<RunResult, 'activity' | 'powerW'>): string {
  return powerW !== null && (activity?.source ?? 'vectorless') === 'vectorless' ? ' (vectorless)' : '';
}

export function describeActivity(activity: RunResult['activity']): string {
  if (!activity) return 'no activity';
  if (activity.source === 'vectorless') return 'vectorless';
  const source = activity.source === 'netlist-simulation' ? 'netlist simulation' : activity.source.toUpperCase();
  const frames = activity.frames === null ? '' : ` of ${formatCount(activity.frames)} frames`;
  return `${source}${frames}, ${formatPercent(activity.coverage)} of pins`;
}

/** How the figures were obtained: technology, corner, voltage, stage, parasitics and activity. */
export function describeBasis({ tech, corner, stage, parasitics, activity }: Basis): string {
  const wires = parasitics === 'none' ? 'no' : parasitics;
  const reached = stage ? `after ${stage}, ${wires} parasitics, ${describeActivity(activity)}` : 'no stage finished';
  return `${tech.name} ${corner.used} at ${corner.voltageV} V, ${reached}`;
}

/** The three figures with their basis and, where there is one, the projection: labelled lines for a terminal. */
export function headlineLines(result: RunResult): string[] {
  const { projection, slowCorner } = result;
  const area = ({ dieAreaMm2, cellAreaMm2 }: Pick<RunResult, 'dieAreaMm2' | 'cellAreaMm2'>): string =>
    dieAreaMm2 === null && cellAreaMm2 !== null ? `${formatArea(cellAreaMm2)} of cells` : formatArea(dieAreaMm2);
  const three = (figures: RunResult | NonNullable<RunResult['projection']>): string =>
    [
      formatThroughput(figures.throughputGbps) + holdMark(result),
      area(figures),
      formatEnergy(figures.energyPjPerBit) + vectorlessMark(result),
    ].join('   ');
  if (result.clockHz === null) return [];
  const slow = slowCorner ? `; slowest corner ${slowCorner.corner} ${formatClock(slowCorner.fmaxHz)}` : '';
  return [
    `Measured   ${three(result)}`,
    `           at ${formatClock(result.clockHz)} (fmax ${formatClock(result.fmaxHz)}${slow})`,
    `           ${describeBasis(result)}`,
    ...(projection
      ? [
          `Projected  ${three(projection)}`,
          `           scaled to ${projection.nodeNm} nm and ${projection.voltageV} V by the paper's rule, not measured`,
        ]
      : []),
  ];
}
