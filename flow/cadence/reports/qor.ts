import { type Layout, type Reading, ReportFault } from './report.js';
import { cellOf, findHeading, readTable, type Table } from './table.js';
import { AREA_ASSUMPTION, findLine, toAmount, toCount, toNanoseconds, toNumber, toSlack, toWatts } from './values.js';

/** The period of the design's only clock. */
function periodOf(lines: readonly string[], at: number, unit: string): number | undefined {
  const heading = lines.slice(0, at).findLastIndex((line) => /\bClock\s+Period\b/i.test(line));
  if (heading < 0) return undefined;
  const periods = new Set(readTable(lines, heading).rows.map((row) => row.values.at(-1)));
  return periods.size === 1 ? toNanoseconds(toAmount([...periods][0], 'the clock period'), unit) : undefined;
}

function slacksOf(table: Table, unit: string): Reading['metrics'] {
  const total = table.rows.findLast((row) => /^total$/i.test(row.name));
  if (!total) throw new ReportFault('the table of cost groups has no total');
  const slacks = table.rows
    .filter((row) => !/^total$|\b(no paths|unconstrained)$/i.test(row.name))
    .map((row) => toSlack(cellOf(table, row, /slack/), `the slack of ${row.name}`));
  // The total leaves the slack column empty.
  const totals: Table = { headings: table.headings.filter((heading) => !/slack/.test(heading)), rows: [total] };
  if (slacks.length === 0) return {};
  const violating = cellOf(totals, total, /paths/);
  return {
    wns_ns: toNanoseconds(
      slacks.reduce((a, b) => Math.min(a, b)),
      unit,
    ),
    tns_ns: toNanoseconds(toNumber(cellOf(totals, total, /^tns/), 'TNS'), unit),
    violating_paths: violating === undefined ? undefined : toCount(violating, 'the count of violating paths'),
  };
}

function readQor(lines: readonly string[], at: number): Reading {
  const table = readTable(lines, at);
  const stated = /\((\w+)\)/.exec(findHeading(table, /slack/) ?? '')?.[1];
  const unit = stated ?? 'ps';
  const field = (label: string): string[] | undefined =>
    findLine(lines, new RegExp(`^\\s*${label}\\s+([-\\d.]\\S*)\\s*(\\S*)`, 'i'), at);
  const power = (label: string): number | undefined => {
    const found = field(label);
    return found && toWatts(toAmount(found[0], label), found[1]);
  };
  return {
    metrics: {
      area_um2: toAmount(field('Cell Area')?.[0], 'the cell area'),
      instances: toCount(field('Leaf Instance Count')?.[0], 'the leaf instance count'),
      sequential_instances: toCount(field('Sequential Instance Count')?.[0], 'the sequential instance count'),
      ...slacksOf(table, unit),
      total_power_w: power('Total Power'),
      leakage_power_w: power('Leakage Power'),
    },
    details: { check: 'setup', clockPeriodNs: periodOf(lines, at, unit) },
    assumptions: [
      AREA_ASSUMPTION,
      ...(stated ? [] : ['The report prints no unit of time; ps, as usual in Genus, is assumed.']),
    ],
  };
}

/** What `write_reports` and `report_summary` print: a column for each step of synthesis, the latest last. */
function readSteps(lines: readonly string[], at: number): Reading {
  const steps = findLine(lines, /^Metric\s+(.*)/, at)?.[0].split(/\s+/) ?? [];
  const field = (label: string): { text: string; unit: string } | undefined => {
    const [unit, row] = findLine(lines, new RegExp(`^${label}(?: \\((\\w+)\\))?:\\s*(.*)`), at) ?? [];
    const values = row?.split(/\s+/) ?? [];
    if (values.length !== steps.length || steps.length === 0) throw new ReportFault(`the row "${label}" is incomplete`);
    const text = values[values.length - 1].replaceAll(',', '');
    return text === 'no_value' ? undefined : { text, unit: unit ?? '' };
  };
  const [slack, tns, failing] = ['Slack', 'TNS', 'Failing Paths'].map(field);
  return {
    metrics: {
      area_um2: toAmount(field('Cell Area')?.text, 'the cell area'),
      instances: toCount(field('Leaf Instances')?.text, 'the leaf instance count'),
      wns_ns: slack && toNanoseconds(toSlack(slack.text, 'the slack'), slack.unit),
      tns_ns: slack && tns && toNanoseconds(toNumber(tns.text, 'TNS'), tns.unit),
      violating_paths: slack && failing && toCount(failing.text, 'the count of failing paths'),
    },
    details: { check: 'setup' },
    assumptions: [AREA_ASSUMPTION],
  };
}

export const QOR_LAYOUTS: readonly Layout[] = [
  { kind: 'qor', anchor: /\bGroup\s+Path Slack\b.*\bTNS\b/i, read: readQor },
  { kind: 'qor', anchor: /^QoS Summary for /, read: readSteps },
];
