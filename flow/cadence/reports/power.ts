import { type Layout, type Reading, type ReportDetails, ReportFault, type ReportMetrics } from './report.js';
import { cellOf, findHeading, findRow, type Row, readTable, type Table } from './table.js';
import { checkSum, findLine, findLineAbove, toAmount, toCount, toNanoseconds, toNumber, toWatts } from './values.js';

type Part = 'internal' | 'switching' | 'leakage' | 'total';

function metricsOf(watts: (part: Part) => number): ReportMetrics {
  checkSum([watts('internal'), watts('switching'), watts('leakage')], watts('total'), 'the power in W');
  return {
    total_power_w: watts('total'),
    leakage_power_w: watts('leakage'),
    internal_power_w: watts('internal'),
    switching_power_w: watts('switching'),
  };
}

function wattsOf(table: Table, row: Row, unit: string): (part: Part) => number {
  return (part) =>
    toWatts(toNumber(cellOf(table, row, new RegExp(`^${part}`)), `the ${part} power of ${row.name}`), unit);
}

function groupsOf(table: Table, total: Row | undefined, unit: string): ReportDetails['powerGroups'] {
  if (!total) throw new ReportFault('the table of power by group has no total');
  return table.rows.slice(0, table.rows.indexOf(total)).map((row) => {
    const watts = wattsOf(table, row, unit);
    return {
      name: row.name.toLowerCase(),
      dynamicW: watts('internal') + watts('switching'),
      leakageW: watts('leakage'),
    };
  });
}

function unitAbove(lines: readonly string[], at: number): string {
  const unit = findLineAbove(lines, /^[*\s]*Power Units?\s*[:=]\s*(\S.*)/i, at)?.[0];
  if (!unit) throw new ReportFault('the line that states the power unit is missing');
  return unit;
}

/** Recent Genus and Joules: one row for each category of cell. */
function readCategories(lines: readonly string[], at: number): Reading {
  const unit = unitAbove(lines, at);
  const table = readTable(lines, at);
  const total = findRow(table, /^subtotal$/i);
  if (!total) throw new ReportFault('the table has no Subtotal row');
  return { metrics: metricsOf(wattsOf(table, total, unit)), details: { powerGroups: groupsOf(table, total, unit) } };
}

/** Older Genus and RTL Compiler: one row for each instance, with the unit in each heading. */
function readInstances(lines: readonly string[], at: number): Reading {
  const table = readTable(lines, at);
  const top = table.rows[0];
  if (!top) throw new ReportFault('the table has no row for the top design');
  const watts = (pattern: RegExp): number | undefined => {
    const heading = findHeading(table, pattern);
    if (!heading) return undefined;
    return toWatts(toAmount(cellOf(table, top, pattern), heading), /\((\w+)\)/.exec(heading)?.[1] ?? heading);
  };
  const [leakage, internal, net] = [watts(/^leakage/), watts(/^internal/), watts(/^net/)];
  // Where this layout has a "Switching" column, it means all dynamic power.
  const dynamic = watts(/^(dynamic|switching)/);
  if (leakage === undefined || dynamic === undefined) throw new ReportFault('the leakage or dynamic column is missing');
  const total = watts(/^total/) ?? leakage + dynamic;
  checkSum([leakage, dynamic], total, 'the power in W');
  if (internal !== undefined && net !== undefined) checkSum([internal, net], dynamic, 'the dynamic power in W');
  return {
    metrics: {
      instances: toCount(cellOf(table, top, /^cells$/), 'the cell count'),
      total_power_w: total,
      leakage_power_w: leakage,
      internal_power_w: internal,
      switching_power_w: net,
    },
  };
}

/** The header's own figure stays at zero in some versions, while the line that reading the activity prints is right. */
function coverageIn(lines: readonly string[]): number | undefined {
  const [annotated, all] =
    findLineAbove(lines, /Total annotation coverage for all files[^:]*:\s*(\d+)\/(\d+)/i, lines.length) ??
    findLineAbove(lines, /Design annotation coverage:\s*(\d+)\/(\d+)/i, lines.length) ??
    [];
  return Number(annotated) <= Number(all) && Number(all) > 0 ? Number(annotated) / Number(all) : undefined;
}

function activityOf(lines: readonly string[], at: number): ReportDetails {
  const file = findLineAbove(lines, /^[*\s]*(?:Switching )?Activity File(?: used)?\s*:\s*(.*)/i, at)?.[0].trim();
  return { activityFile: file === 'N.A.' ? null : file, activityCoverage: coverageIn(lines.slice(0, at)) };
}

/** The one value that all matching lines agree on. */
function onlyValue(lines: readonly string[], pattern: RegExp): number | undefined {
  const values = new Set(lines.map((line) => Number(pattern.exec(line)?.[1])).filter((value) => value > 0));
  return values.size === 1 ? [...values][0] : undefined;
}

/** Innovus and Voltus. */
function readTotals(lines: readonly string[], at: number): Reading {
  const unit = unitAbove(lines, at);
  const watts = (part: Part): number => {
    const label = part === 'total' ? 'Total Power' : `Total ${part} Power`;
    return toWatts(toAmount(findLine(lines, new RegExp(`^\\s*${label}:\\s*(\\S+)`, 'i'), at)?.[0], `"${label}"`), unit);
  };
  const instances = findLine(lines, /Total instances in design:\s*(\S+)/i, at);
  const heading = lines.findIndex((line, index) => index > at && /^\s*Group\s+Internal\b/i.test(line));
  const table = heading < 0 ? undefined : readTable(lines, heading);
  const periodUs = onlyValue(lines.slice(at), /^\s*Clock Period:\s*([\d.]+) usec/i);
  return {
    metrics: { instances: instances && toCount(instances[0], 'the instance count'), ...metricsOf(watts) },
    details: {
      ...activityOf(lines, at),
      powerGroups: table && groupsOf(table, findRow(table, /^total$/i), unit),
      clockPeriodNs: periodUs && toNanoseconds(periodUs, 'us'),
      voltageV: onlyValue(lines, /\bRail:\s*\S+\s+Voltage:\s*([\d.]+)/i),
    },
  };
}

export const POWER_LAYOUTS: readonly Layout[] = [
  { kind: 'power', anchor: /^\s*Category\s(?=.*\bLeakage\b)(?=.*\bSwitching\b)/i, read: readCategories },
  { kind: 'power', anchor: /^\s*Instance\s+Cells\s+Power ?\(/i, read: readInstances },
  { kind: 'power', anchor: /^\s*Total Internal Power:/i, read: readTotals },
];
