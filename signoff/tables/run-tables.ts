import {
  formatArea,
  formatClock,
  formatCount,
  formatMemory,
  formatPercent,
  formatPower,
  formatSeconds,
  formatSetting,
  formatSlack,
  MISSING,
  withUnit,
} from '../format.js';
import { markOf } from '../headline.js';
import type { CellShare } from '../measurements/power.js';
import { METRICS, type MetricName, metricsOf } from '../metrics.js';
import type { RunResult } from '../result.js';
import { over } from '../scaling.js';
import type { Table } from './table.js';

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function powerOf({ dynamicW, leakageW }: CellShare): number | null {
  return dynamicW === null || leakageW === null ? null : dynamicW + leakageW;
}

const FIGURES: readonly MetricName[] = [
  'throughputGbps',
  'informationThroughputGbps',
  'clockHz',
  'fmaxHz',
  'latencyNs',
  'instances',
  'cellAreaMm2',
  'dieAreaMm2',
  'areaEfficiencyGbpsPerMm2',
  'wireLengthUm',
  'powerW',
  'energyPjPerBit',
];

function figures(result: RunResult): Table {
  const { projection } = result;
  const sets: Partial<Record<MetricName, number | null>>[] = [metricsOf(result), ...(projection ? [projection] : [])];
  const cell = (name: MetricName, value: number | null = null): string =>
    METRICS[name].format(value) + (value === null ? '' : markOf(result, name));
  const points = [
    { nodeNm: result.tech.nodeNm, voltageV: result.corner.voltageV },
    ...(projection ? [projection] : []),
  ];
  return {
    title: 'Figures',
    columns: ['', ...points.map(({ nodeNm, voltageV }) => `${nodeNm} nm, ${voltageV} V`)],
    evidence: projection ? ['measured', 'projected'] : ['measured'],
    rows: FIGURES.map((name) => [METRICS[name].label, ...sets.map((values) => cell(name, values[name]))]),
    notes: projection ? [`${projection.rule}.`] : [],
  };
}

function timing({ timing, corner, idealClock, targetClockHz }: RunResult): Table {
  const borrows = timing.some(({ setupSlackNs, fmaxHz }) => setupSlackNs === 0 && (fmaxHz ?? 0) > targetClockHz);
  return {
    title: 'Slack by corner',
    columns: ['Corner', 'Setup', 'Hold', 'Fastest clock'],
    rows: timing.map((entry) => [
      entry.corner === corner.used ? `${entry.corner} (sign-off)` : entry.corner,
      formatSlack(entry.setupSlackNs),
      formatSlack(idealClock ? null : entry.holdSlackNs),
      formatClock(entry.fmaxHz),
    ]),
    notes: [
      `At the ${formatClock(targetClockHz)} target. Setup counts at the sign-off corner, ` +
        (idealClock ? 'and hold only once there is a clock tree.' : 'and hold at every corner.'),
      ...(borrows ? ['A latch that borrows time has a slack of 0; the fastest clock shows the margin.'] : []),
    ],
  };
}

function histogram({ slackHistogram }: RunResult): Table {
  return {
    title: 'Endpoints by setup slack',
    columns: ['From', 'To', 'Endpoints'],
    rows: slackHistogram.map((bin) => [formatSlack(bin.fromNs), formatSlack(bin.toNs), formatCount(bin.endpoints)]),
  };
}

function worstPath({ worstPath: path }: RunResult): Table {
  return {
    title: 'Worst path',
    columns: ['Pin', 'Cell', 'Arrival'],
    rows: (path?.points ?? []).map(({ pin, cell, arrivalNs }) => [pin, cell, `${arrivalNs.toFixed(3)} ns`]),
    notes: path ? [`From ${path.from} to ${path.to}, with slack ${formatSlack(path.slackNs)}.`] : [],
  };
}

function shares(title: string, heading: string, parts: readonly CellShare[]): Table {
  const powers = parts.map(powerOf).filter((watts) => watts !== null);
  const cells = sum(parts.map(({ instances }) => instances));
  const area = sum(parts.map(({ areaMm2 }) => areaMm2));
  const power = powers.length === parts.length ? sum(powers) : null;
  const row = (name: string, instances: number, areaMm2: number, watts: number | null): string[] => [
    name,
    formatCount(instances),
    formatPercent(over(instances, cells)),
    formatArea(areaMm2),
    formatPercent(over(areaMm2, area)),
    formatPower(watts),
    formatPercent(over(watts, power)),
  ];
  const rows = parts.map((part) => row(part.name, part.instances, part.areaMm2, powerOf(part)));
  return {
    title,
    columns: [heading, 'Cells', 'Share', 'Area', 'Share', 'Power', 'Share'],
    rows: rows.length > 0 ? [...rows, row('Total', cells, area, power)] : [],
  };
}

function powerKinds({ power, powerW }: RunResult): Table {
  const parts = power ? { internal: power.internalW, switching: power.switchingW, leakage: power.leakageW } : {};
  return {
    title: 'Power by kind',
    columns: ['Kind', 'Power', 'Share'],
    rows: Object.entries(parts).map(([kind, watts]) => [kind, formatPower(watts), formatPercent(over(watts, powerW))]),
  };
}

function steps(result: RunResult): Table {
  const purposes = [...new Set(result.steps.flatMap(({ added }) => Object.keys(added)))];
  return {
    title: 'Density and cells added by step',
    columns: ['Step', 'Cells', 'Cell area', 'Density', ...purposes.map((purpose) => `+ ${purpose}`)],
    rows: result.steps.map(({ stage, instances, cellAreaMm2, density, added }) => [
      stage,
      formatCount(instances),
      formatArea(cellAreaMm2),
      formatPercent(density),
      ...purposes.map((purpose) => (purpose in added ? formatCount(added[purpose]) : '')),
    ]),
  };
}

function vtSpread({ vtSpread: flavours }: RunResult): Table {
  const total = sum(flavours.map(({ instances }) => instances));
  return {
    title: 'Vt spread',
    columns: ['Flavour', 'Cells', 'Share'],
    rows: flavours.map(({ name, instances }) => [name, formatCount(instances), formatPercent(over(instances, total))]),
  };
}

function buffers({ decoder }: RunResult): Table {
  const levels = decoder?.buffers ?? [];
  const keys = ['llrDepth', 'llrBits', 'psulDepth', 'psulBits'] as const;
  const rows = levels.map((level) => [String(level.nodeLength), ...keys.map((key) => formatCount(level[key]))]);
  const totals = keys.map((key) => formatCount(sum(levels.map((level) => level[key]))));
  return {
    title: 'Buffers by node length',
    columns: ['Node length', 'LLR depth', 'LLR bits', 'Partial-sum depth', 'Partial-sum bits'],
    rows: rows.length > 0 ? [...rows, ['Total', ...totals]] : [],
  };
}

function schedule({ decoder }: RunResult): Table {
  const byStage = new Map<number, string[]>();
  for (const { stage, kind, nodeLength } of decoder?.schedule ?? []) {
    byStage.set(stage, [...(byStage.get(stage) ?? []), `${kind.toUpperCase()} ${nodeLength}`]);
  }
  return {
    title: 'Pipeline schedule',
    columns: ['Stage', 'Operations and their node lengths'],
    rows: [...byStage].sort(([a], [b]) => a - b).map(([stage, operations]) => [String(stage), operations.join(', ')]),
  };
}

function errorBound({ errorBound: points }: RunResult): Table {
  const hasBer = points.some(({ ber }) => ber !== null);
  return {
    title: 'Error-rate bound',
    columns: ['Eb/N0', 'Frame errors', ...(hasBer ? ['Bit errors'] : [])],
    rows: points.map(({ ebn0Db, fer, ber }) => [
      `${ebn0Db} dB`,
      fer.toExponential(1),
      ...(hasBer ? [ber?.toExponential(1) ?? MISSING] : []),
    ]),
    notes: ["Computed by density evolution over the decoder's own arithmetic, not simulated."],
  };
}

function checks({ checks, registers }: RunResult): Table {
  const gated = registers && formatPercent(over(registers.gated, registers.total));
  return {
    title: 'Checks',
    columns: ['Check', 'Outcome', 'Value', 'Note'],
    rows: checks.map(({ name, status, value, unit, note }) => [
      name,
      status === 'not-run' ? 'not run' : status,
      unit ? withUnit(value, unit) : formatCount(value),
      note ?? '',
    ]),
    notes: registers
      ? [`${formatCount(registers.gated)} of ${formatCount(registers.total)} registers are gated (${gated}).`]
      : [],
  };
}

function stages({ stages }: RunResult): Table {
  return {
    title: 'Stage times',
    columns: ['Stage', 'Elapsed', 'CPU', 'Peak memory', 'Source'],
    rows: stages.map(({ name, seconds, cpuSeconds, peakMb, cached }) => [
      name,
      formatSeconds(seconds),
      formatSeconds(cpuSeconds),
      formatMemory(peakMb),
      cached ? 'cache' : 'this run',
    ]),
    notes: stages.some(({ cached }) => cached) ? ['A cached stage shows what it took when it was made.'] : [],
  };
}

function clockSearch({ clockSearch: trials }: RunResult): Table {
  return {
    title: 'Clock search',
    columns: ['Stage', 'Target', 'Fastest clock', 'Outcome'],
    rows: trials.map(({ stage, clockHz, fmaxHz, closed }) => [
      stage,
      formatClock(clockHz),
      formatClock(fmaxHz),
      closed ? 'closed' : 'missed',
    ]),
  };
}

function provenance({ provenance: made, files }: RunResult): Table {
  const { host } = made;
  const facts: [string, string | null | undefined][] = [
    ['Made', `${made.createdAt.slice(0, 16).replace('T', ' ')} UTC`],
    ['Command', made.command],
    ['opsc-flow', made.commit ? `${made.version}, commit ${made.commit}` : made.version],
    ['Back end', made.backend],
    ...Object.entries(made.tools),
    ['Machine', host && `${host.cpu}, ${host.cores} cores, ${host.memoryGb} GB, Node ${host.node}`],
    ['GDS', files.gds],
    ['Netlist', files.netlist],
  ];
  return {
    title: 'Provenance',
    columns: ['', ''],
    rows: facts.flatMap(([name, fact]) => (fact ? [[name, fact]] : [])),
  };
}

function settings(result: RunResult): Table {
  return {
    title: 'Settings',
    columns: ['Key', 'Value'],
    rows: Object.entries(result.settings).map(([key, value]) => [key, formatSetting(value)]),
  };
}

/** The paper's tables and more, for any run. A table has no rows where the run measured nothing for it. */
export const RUN_TABLES = {
  figures,
  timing,
  classes: (result: RunResult): Table => shares('Area and power by cell class', 'Class', result.cellClasses),
  groups: (result: RunResult): Table =>
    shares(`Area and power by ${result.decoder ? 'tree level' : 'group'}`, 'Group', result.cellGroups),
  power: powerKinds,
  steps,
  vt: vtSpread,
  buffers,
  checks,
  search: clockSearch,
  stages,
  provenance,
  histogram,
  path: worstPath,
  schedule,
  errors: errorBound,
  settings,
} as const;

export type RunTableName = keyof typeof RUN_TABLES;
