import {
  formatArea,
  formatAreaEfficiency,
  formatClock,
  formatCount,
  formatEnergy,
  formatMemory,
  formatPercent,
  formatPower,
  formatSeconds,
  formatSlack,
  formatThroughput,
  withUnit,
} from './format.js';
import type { RunResult } from './result.js';

export interface Metric {
  label: string;
  better: 'higher' | 'lower';
  format(value: number | null): string;
}

function metric(label: string, better: Metric['better'], format: Metric['format']): Metric {
  return { label, better, format };
}

const DEFINITIONS = {
  throughputGbps: metric('Throughput', 'higher', formatThroughput),
  informationThroughputGbps: metric('Information throughput', 'higher', formatThroughput),
  clockHz: metric('Clock', 'higher', formatClock),
  fmaxHz: metric('Fastest clock', 'higher', formatClock),
  latencyNs: metric('Latency', 'lower', (ns) => withUnit(ns, 'ns')),
  instances: metric('Cells', 'lower', formatCount),
  cellAreaMm2: metric('Cell area', 'lower', formatArea),
  dieAreaMm2: metric('Die area', 'lower', formatArea),
  areaEfficiencyGbpsPerMm2: metric('Area efficiency', 'higher', formatAreaEfficiency),
  wireLengthUm: metric('Wire length', 'lower', (um) => withUnit(um === null ? null : um / 1000, 'mm')),
  powerW: metric('Power', 'lower', formatPower),
  energyPjPerBit: metric('Energy per bit', 'lower', formatEnergy),
  setupSlackNs: metric('Setup slack', 'higher', formatSlack),
  holdSlackNs: metric('Hold slack', 'higher', formatSlack),
  drcViolations: metric('Routing violations', 'lower', formatCount),
  routingOverflow: metric('Routing overflow', 'lower', formatCount),
  violations: metric('Violations', 'lower', formatCount),
  coverage: metric('Activity coverage', 'higher', formatPercent),
  runSeconds: metric('Run time', 'lower', formatSeconds),
  peakMb: metric('Peak memory', 'lower', formatMemory),
};

export type MetricName = keyof typeof DEFINITIONS;
export type MetricValues = Record<MetricName, number | null>;

/** The numbers by which runs are compared, ranked and held to rules. */
export const METRICS: Readonly<Record<MetricName, Metric>> = DEFINITIONS;
export const METRIC_NAMES: readonly MetricName[] = Object.keys(DEFINITIONS) as MetricName[];

function extreme(pick: (...values: number[]) => number, values: readonly (number | null)[]): number | null {
  const known = values.filter((value) => value !== null);
  return known.length > 0 ? pick(...known) : null;
}

/** CPU time hardly grows on a loaded machine. A cached stage counts with the time that it took to make. */
function runSeconds({ stages }: RunResult): number | null {
  return stages.length > 0 ? stages.reduce((sum, stage) => sum + (stage.cpuSeconds ?? stage.seconds), 0) : null;
}

export function metricsOf(result: RunResult): MetricValues {
  const holdSlacks = result.timing.map(({ holdSlackNs }) => holdSlackNs);
  const peaks = result.stages.map(({ peakMb }) => peakMb);
  const values: MetricValues = {
    ...result,
    setupSlackNs: result.timing.find(({ corner }) => corner === result.corner.used)?.setupSlackNs ?? null,
    holdSlackNs: result.idealClock ? null : extreme(Math.min, holdSlacks),
    violations: result.failure ? null : result.violations.length,
    coverage: result.activity?.coverage ?? null,
    runSeconds: runSeconds(result),
    peakMb: extreme(Math.max, peaks),
  };
  return Object.fromEntries(METRIC_NAMES.map((name) => [name, values[name]])) as MetricValues;
}
