import type { PathPoint, TimingPath } from '../../../signoff/measurements/timing.js';

type PathClock = NonNullable<TimingPath['launch']>;

/** A line of the report: its numbers, and the words after them. The last number is a time, and the one before a delay. */
interface Row {
  numbers: number[];
  text: string;
}

const FF_PER_PF = 1000;

const rounded = (value: number): number => Number(value.toFixed(6));

function rowsOf(lines: readonly string[]): Row[] {
  return lines.flatMap((line) => {
    const match = /^\s*((?:-?\d[\d.]*\s+)+)(\S.*)$/.exec(line);
    return match ? [{ numbers: match[1].trim().split(/\s+/).map(Number), text: match[2] }] : [];
  });
}

function delayOf(rows: readonly Row[], text: RegExp): number {
  return rows.find((row) => text.test(row.text))?.numbers.at(-2) ?? 0;
}

function clockOf(rows: readonly Row[]): PathClock | null {
  for (const { numbers, text } of rows) {
    const match = /^clock (\S+) \((rise|fall) edge\)/.exec(text);
    if (!match) continue;
    const latencyNs = delayOf(rows, /^clock network delay/);
    return { clock: match[1], edge: match[2] as PathClock['edge'], edgeNs: numbers.at(-1) as number, latencyNs };
  }
  return null;
}

function pointsOf(rows: readonly Row[], startNs: number): PathPoint[] {
  const points: PathPoint[] = [];
  for (const { numbers, text } of rows) {
    const match = /^([v^]) (.+) \((\S+)\)$/.exec(text);
    if (!match) continue;
    const [arrivalNs, , slewNs = null, loadPf = null, fanout = null] = numbers.toReversed();
    points.push({
      pin: match[2],
      cell: ['in', 'out', 'inout'].includes(match[3]) ? 'port' : match[3],
      arrivalNs,
      incrementNs: rounded(arrivalNs - (points.at(-1)?.arrivalNs ?? startNs)),
      edge: match[1] === '^' ? 'rise' : 'fall',
      slewNs,
      loadFf: loadPf === null ? null : rounded(loadPf * FF_PER_PF),
      fanout,
    });
  }
  return points;
}

/** The timer shows a latch against the edge that opens it. Its margin is against the one that closes it. */
function closingEdge(opening: PathClock, borrowing: string): { capture: PathClock; setupNs: number } {
  const figure = (label: string): number => Number(new RegExp(`${label}\\s+(\\S+)$`, 'm').exec(borrowing)?.[1] ?? 0);
  const widthNs = figure('pulse width') || figure('user max time borrow');
  return {
    capture: {
      clock: opening.clock,
      edge: opening.edge === 'rise' ? 'fall' : 'rise',
      edgeNs: rounded(opening.edgeNs + widthNs),
      latencyNs: rounded(opening.latencyNs + figure('clock latency difference')),
    },
    setupNs: 0 - figure('library setup time'),
  };
}

/** Reads one setup path as OpenSTA prints it in full, in ns and pF, with fanout, capacitance and slew. */
export function readPathReport(text: string, corner: string, slackNs: number): TimingPath {
  const [path, borrowing] = text.split('Time Borrowing Information');
  const rows = rowsOf(path.split('\n'));
  const arrived = rows.findIndex((row) => row.text === 'data arrival time');
  const [launching, capturing] = [rows.slice(0, arrived), rows.slice(arrived + 1)];
  const launch = clockOf(launching);
  const points = pointsOf(launching, launch ? launch.edgeNs + launch.latencyNs : 0);
  if (arrived < 0 || points.length === 0) throw new Error(`The timer's report holds no path:\n${text}`);
  const arrivalNs = rows[arrived].numbers[0];
  const capture = clockOf(capturing);
  return {
    from: points[0].pin,
    to: points[points.length - 1].pin,
    slackNs,
    points,
    corner,
    launch,
    capture,
    uncertaintyNs: 0 - delayOf(capturing, /clock uncertainty$/),
    setupNs: 0 - delayOf(capturing, /(setup|recovery) time$|^output external delay/),
    ...(borrowing && capture && closingEdge(capture, borrowing)),
    arrivalNs,
    requiredNs: rounded(arrivalNs + slackNs),
  };
}
