import type { PathPoint } from '../../../signoff/measurements/timing.js';
import { type Layout, type ParseOptions, type Reading, ReportFault } from './report.js';
import { barCells, headingsOf, isRule } from './table.js';
import { findLine, isNumber, toNanoseconds, toNumber, toSlack } from './values.js';

const PATH_START: RegExp = /^\s*Path\s+\d+:\s*(MET|VIOLATED|UNCONSTRAINED)\b/i;
const OLD_SLACK: RegExp = /^\s*Timing slack\s*:\s*(\S+?)\s*([a-z]s)?(?:\s|$)/i;
const HOLD_CHECK: RegExp = /\b(Hold|Removal|Early)\b/i;

/** A path as printed: its times are in `unit`, or in a unit that the report does not name. */
interface PrintedPath {
  lines: readonly string[];
  slack: number;
  unit: string | undefined;
}

interface PrintedPoint {
  pin: string;
  cell: string;
  arrival: number;
}

/** The rows under "Timing Point" in Stylus, or under "Instance" or "Pin" in the table drawn with bars. */
function pointsOf(path: readonly string[]): PrintedPoint[] {
  const at = path.findIndex((line) => /\bCell\b.*\bArrival\b/.test(line));
  if (at < 0) return [];
  const barred = path[at].includes('|');
  const headings = barred
    ? barCells(path[at].toLowerCase())
    : headingsOf([path[at].replace('#', ' ')]).filter((heading) => heading !== 'location');
  const [cell, arrival] = [headings.indexOf('cell'), headings.findIndex((heading) => heading.startsWith('arrival'))];
  const points: PrintedPoint[] = [];
  for (const line of path.slice(at + 1)) {
    if (points.length > 0 && (isRule(line) || /^\s*\+-/.test(line))) break;
    // An arc such as "A ^ -> Y v" is one column.
    const words = line.replace(/ [\^v]( -> \S+ [\^v])? /, ' ');
    const cells = barred ? barCells(line) : words.trim().split(/\s+/);
    if (cells.length === headings.length && isNumber(cells[arrival] ?? '')) {
      points.push({ pin: cells[0], cell: cells[cell] ?? '', arrival: Number(cells[arrival]) });
    }
  }
  return points;
}

/** A cell takes between a few picoseconds and a nanosecond, so the size of the printed steps tells ps from ns. */
function guessUnit(path: readonly string[]): string {
  const steps = pointsOf(path)
    .map((point, index, points) => (index === 0 ? 0 : point.arrival - points[index - 1].arrival))
    .filter((step) => step > 0);
  const longest = steps.reduce((a, b) => Math.max(a, b), 0);
  if (longest >= 5) return 'ps';
  if (longest > 0 && longest <= 2) return 'ns';
  throw new ReportFault(
    'it prints no unit of time. Give the unit of its library with --time-unit ps or --time-unit ns',
  );
}

function readingOf(paths: readonly PrintedPath[], check: 'setup' | 'hold', options: ParseOptions): Reading {
  if (paths.length === 0) {
    return { metrics: {}, details: { check }, assumptions: ['Every path is unconstrained, so there is no slack.'] };
  }
  const unnamed = paths.find((path) => !path.unit);
  const guessed = unnamed && !options.timeUnit ? guessUnit(unnamed.lines) : undefined;
  const ns = (path: PrintedPath, time: number): number =>
    toNanoseconds(time, path.unit ?? options.timeUnit ?? guessed ?? '');
  const worst = paths.reduce((a, b) => (ns(b, b.slack) < ns(a, a.slack) ? b : a));
  const end = (label: string): string | undefined =>
    findLine(worst.lines, new RegExp(`^\\s*(?:${label})\\s*:\\s*(?:\\([RF]\\)\\s*)?(\\S+)`, 'i'))?.[0];
  const [from, to] = [end('Start-?point|Beginpoint'), end('End-?point')];
  const points: PathPoint[] = pointsOf(worst.lines).map(({ pin, cell, arrival }) => ({
    pin,
    cell,
    arrivalNs: ns(worst, arrival),
  }));
  const slackNs = ns(worst, worst.slack);
  return {
    metrics: { wns_ns: slackNs },
    details: { check, worstPath: from && to ? { from, to, slackNs, points } : undefined },
    assumptions: guessed
      ? [
          `The report prints no unit of time; ${guessed} is assumed from the size of its cell delays. --time-unit sets it.`,
        ]
      : [],
  };
}

function printedPath(lines: readonly string[], fileUnit: string | undefined): PrintedPath {
  const [, headline, unit] = /\((\S+) (\w+)\)/.exec(lines[0]) ?? [];
  const name = lines[0].trim().split(':')[0];
  const body = findLine(lines, /^[\s=]*Slack(?: Time|:=)\s+(\S+)/i)?.[0];
  const slack = toNumber(body ?? headline, `the slack of ${name}`);
  if (headline !== undefined && toNumber(headline, `the slack of ${name}`) !== slack) {
    throw new ReportFault(`${name} gives its slack as both ${headline} and ${body}`);
  }
  if (/VIOLATED/i.test(lines[0]) ? slack > 0 : slack < 0) {
    throw new ReportFault(`the verdict of ${name} contradicts its slack of ${slack}`);
  }
  // The sign of a zero is not always printed, but the verdict is.
  const signed = slack === 0 && /VIOLATED/i.test(lines[0]) ? `-${(body ?? headline).replace('-', '')}` : String(slack);
  return { lines, slack: toSlack(signed, `the slack of ${name}`), unit: unit ?? fileUnit };
}

function readPaths(check: 'setup' | 'hold', lines: readonly string[], options: ParseOptions): Reading | undefined {
  const starts = lines.flatMap((line, index) => (PATH_START.test(line) ? [index] : []));
  const blocks = starts
    .map((start, index) => lines.slice(start, starts[index + 1]))
    .filter(([first]) => HOLD_CHECK.test(first.split(/ with /i)[0]) === (check === 'hold'));
  if (blocks.length === 0) return undefined;
  const fileUnit = findLine(lines, /^[#*\s]*Time Units?\s*[:=]\s*(1\s*[a-z]s)\b/i)?.[0];
  const paths = blocks.filter(([first]) => !/UNCONSTRAINED/i.test(first)).map((path) => printedPath(path, fileUnit));
  return readingOf(paths, check, options);
}

/** RTL Compiler and the legacy interface of Genus print the slack below each path. */
function readOldPaths(lines: readonly string[], _at: number, options: ParseOptions): Reading {
  const paths = lines.flatMap((line, index) => {
    const [, slack, unit] = OLD_SLACK.exec(line) ?? [];
    if (slack === undefined || /^UNCONSTRAINED$/i.test(slack)) return [];
    return [{ lines: lines.slice(index, index + 3), slack: toSlack(slack, 'the slack'), unit }];
  });
  return readingOf(paths, 'setup', options);
}

export const PATH_LAYOUTS: readonly Layout[] = [
  {
    kind: 'timing',
    anchor: PATH_START,
    repeats: true,
    read: (lines, _, options) => readPaths('setup', lines, options),
  },
  { kind: 'timing', anchor: PATH_START, repeats: true, read: (lines, _, options) => readPaths('hold', lines, options) },
  { kind: 'timing', anchor: OLD_SLACK, repeats: true, read: readOldPaths },
];
