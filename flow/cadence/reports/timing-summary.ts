import { type Layout, type Reading, ReportFault } from './report.js';
import { barCells } from './table.js';
import { findLine, toAmount, toCount, toNanoseconds, toSlack } from './values.js';

/** The rows of the table whose heading is the line `at`. */
function rowsBelow(lines: readonly string[], at: number): string[][] {
  const width = barCells(lines[at]).length;
  const rows: string[][] = [];
  for (let index = at + 1; /^\s*[|+]/.test(lines[index] ?? ''); index++) {
    if (!lines[index].includes('|')) continue;
    const cells = barCells(lines[index]);
    if (cells.length !== width) throw new ReportFault(`line ${index + 1} has ${cells.length} cells, not ${width}`);
    rows.push(cells);
  }
  return rows;
}

/** Counts the nets of the "Real" column: the total also holds clock nets, which the tools leave alone. */
function ruleViolationsOf(lines: readonly string[], at: number): Record<string, number> | undefined {
  const found = lines.slice(at).flatMap((line) => {
    const match = /^\s*\|\s*(max_\w+)\s*\|\s*(\d+) \(/.exec(line);
    return match ? [[match[1], Number(match[2])] as const] : [];
  });
  return found.length > 0 ? Object.fromEntries(found) : undefined;
}

function readSummary(check: 'setup' | 'hold', lines: readonly string[], at: number): Reading {
  const all = barCells(lines[at]).findIndex((heading) => /^all$/i.test(heading));
  if (all < 0) throw new ReportFault('the column "all" is missing');
  const rows = rowsBelow(lines, at);
  const labelled = (label: string): string[] => {
    const row = rows.find(([name]) => name.toLowerCase().startsWith(label.toLowerCase()));
    if (!row) throw new ReportFault(`the row "${label}" is missing`);
    return row;
  };
  const unitOf = (label: string): string => /\((.*)\)/.exec(labelled(label)[0])?.[1] ?? labelled(label)[0];
  const time = (label: string, row: string[] = labelled(label)): number =>
    toNanoseconds(toSlack(row[all], label), unitOf(label));
  const density = findLine(lines, /^\s*Density:\s*([^\s%]+)%/i, at);
  const densityPercent = density && toAmount(density[0], 'the density');
  // With no path at all, the tools print a slack of zero or N/A, and neither means that timing is met.
  if (['0', 'N/A'].includes(labelled('All Paths')[all])) {
    return {
      metrics: { density_percent: densityPercent },
      details: { check },
      assumptions: [`The report has no ${check} path, so it gives no slack.`],
    };
  }
  const views = rows.filter((row) => row[0] !== '' && !row[0].endsWith(':') && row[all] !== 'N/A');
  // A view's name stands beside its WNS, and the rows below it follow the order of the first ones.
  const totals = views.flatMap((row) => {
    const [tns, failing] = rows.slice(rows.indexOf(row) + 1);
    if (tns?.[0] !== '' || failing?.[0] !== '') return [];
    return [
      [row[0], { tnsNs: time('TNS', tns), failing: toCount(failing[all], 'the count of violating paths') }] as const,
    ];
  });
  return {
    metrics: {
      wns_ns: time('WNS'),
      tns_ns: time('TNS'),
      violating_paths: toCount(labelled('Violating Paths')[all], 'the count of violating paths'),
      density_percent: densityPercent,
    },
    details: {
      check,
      viewSlackNs: views.length > 0 ? Object.fromEntries(views.map((row) => [row[0], time('WNS', row)])) : undefined,
      viewTotals: totals.length > 0 ? Object.fromEntries(totals) : undefined,
      ruleViolations: ruleViolationsOf(lines, at),
    },
  };
}

/** What `time_design` and `opt_design` print. One file may hold a setup and a hold table. */
export const SUMMARY_LAYOUTS: readonly Layout[] = (['setup', 'hold'] as const).map((check) => ({
  kind: 'timing-summary',
  anchor: new RegExp(`^\\s*\\|\\s*${check} mode\\s*\\|`, 'i'),
  read: (lines, at) => readSummary(check, lines, at),
}));
