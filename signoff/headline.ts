import {
  formatArea,
  formatClock,
  formatCount,
  formatEnergy,
  formatPercent,
  formatThroughput,
  withUnit,
} from './format.js';
import type { RunResult } from './result.js';
import type { Figures } from './scaling.js';

const NEED_HOLD: readonly string[] = ['throughputGbps', 'informationThroughputGbps', 'areaEfficiencyGbpsPerMm2'];
const NEED_ACTIVITY: readonly string[] = ['powerW', 'energyPjPerBit', 'powerDensityWPerMm2'];

function breaksHold({ violations }: RunResult): boolean {
  return violations.some(({ name }) => name === 'hold');
}

function isVectorless({ activity, powerW }: RunResult): boolean {
  return powerW !== null && (activity?.source ?? 'vectorless') === 'vectorless';
}

/** What must stand beside a figure wherever it is shown, by the figure's field name. */
export function markOf(result: RunResult, figure: string): string {
  if (NEED_HOLD.includes(figure) && breaksHold(result)) return ' (hold not met)';
  return NEED_ACTIVITY.includes(figure) && isVectorless(result) ? ' (vectorless)' : '';
}

export function describeDesign({ name, n, k, architecture, depth }: RunResult['design']): string {
  const code = n === null || k === null ? name : `(${n},${k})`;
  return [code, architecture && `${architecture} architecture`, depth !== null && `depth ${depth}`]
    .filter(Boolean)
    .join(', ');
}

export function describeActivity(activity: RunResult['activity']): string {
  if (!activity) return 'no activity';
  if (activity.source === 'vectorless') return 'vectorless';
  const source = activity.source === 'netlist-simulation' ? 'zero-delay simulation' : activity.source.toUpperCase();
  const frames = activity.frames === null ? '' : ` of ${formatCount(activity.frames)} frames`;
  return `${source}${frames} (${formatPercent(activity.coverage)} of pins)`;
}

export function describeParasitics({ parasitics }: Pick<RunResult, 'parasitics'>): string {
  return `${parasitics === 'none' ? 'no' : parasitics} parasitics`;
}

/** How the figures were obtained: technology, corner, voltage, stage, parasitics and activity. */
export function describeBasis(result: RunResult): string {
  const { tech, corner, stage, activity } = result;
  const reached = stage ? `after ${stage}, ${describeParasitics(result)}, ${describeActivity(activity)}` : 'no netlist';
  return `${tech.name} ${corner.used} at ${corner.voltageV} V, ${reached}`;
}

/** `locate` turns a path in the run's folder into one that the reader can open. */
export function failureLines({ failure }: RunResult, locate = (file: string): string => file): string[] {
  if (!failure) return [];
  const { stage, message, logPath } = failure;
  return [`${stage ? `${stage}: ` : ''}${message}`, ...(logPath ? [`Log: ${locate(logPath)}`] : [])];
}

function threeFigures(result: RunResult, { throughputGbps, dieAreaMm2, cellAreaMm2, energyPjPerBit }: Figures): string {
  const isTerabit = throughputGbps === null || throughputGbps >= 1000;
  const throughput = formatThroughput(throughputGbps);
  return [
    (isTerabit ? throughput : `${withUnit(throughputGbps / 1000, 'Tb/s')} = ${throughput}`) +
      markOf(result, 'throughputGbps'),
    dieAreaMm2 === null && cellAreaMm2 !== null ? `${formatArea(cellAreaMm2)} of cells` : formatArea(dieAreaMm2),
    energyPjPerBit === null ? 'energy not measured' : formatEnergy(energyPjPerBit) + markOf(result, 'energyPjPerBit'),
  ].join('   ');
}

/** The three figures with their basis and, where there is one, the projection: labelled lines for a terminal. */
export function headlineLines(result: RunResult): string[] {
  const { projection, slowCorner } = result;
  if (result.clockHz === null) return result.cellAreaMm2 === null ? [] : [`Measured   on ${describeBasis(result)}`];
  const slow = slowCorner ? `; ${formatClock(slowCorner.fmaxHz)} at the slowest corner, ${slowCorner.corner}` : '';
  return [
    `Measured   ${threeFigures(result, result)}`,
    `           at ${formatClock(result.clockHz)} (fmax ${formatClock(result.fmaxHz)}${slow})`,
    `           ${describeBasis(result)}`,
    ...(projection
      ? [
          `Projected  ${threeFigures(result, projection)}`,
          `           scaled to ${projection.nodeNm} nm and ${projection.voltageV} V by the paper's rule, not measured`,
        ]
      : []),
  ];
}
