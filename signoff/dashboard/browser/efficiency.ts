import { type Entry, entryOf, figuresAt } from '../../compare/entry.js';
import { PAPER_CITATION, PUBLISHED } from '../../compare/published.js';
import { formatAreaEfficiency, formatEnergy, formatThroughput } from '../../format.js';
import { describeBasis, describeDesign, markOf } from '../../headline.js';
import { type OperatingPoint, PAPER_POINT, SCALING_RULE } from '../../scaling.js';
import type { Evidence } from '../../tables/table.js';
import type { DashboardRun } from '../data.js';
import { chart, colour, type Option, textWidthPx } from './chart.js';
import { address, fill, h } from './dom.js';
import { type Box, type Mark, type Placement, placeLabels } from './labels.js';
import { card, choice, notesView } from './parts.js';

const AS_OBTAINED = 'As obtained';
const SCALED = `Scaled to ${PAPER_POINT.nodeNm} nm, ${PAPER_POINT.voltageV} V`;
const MOST_LABELLED_RUNS = 16;
const HEIGHT_PX = 440;
const LABEL_PX = 11;
/** Narrower than this, the legend takes two lines and only the published designs are labelled. */
const NARROW_PX = 600;

/** A run is a circle and a published design a diamond; whatever was scaled is hollow. */
const MARKERS: Readonly<Record<Evidence, { symbol: string; tone: string; hollow: boolean }>> = {
  measured: { symbol: 'circle', tone: 'measured', hollow: false },
  projected: { symbol: 'circle', tone: 'projected', hollow: true },
  published: { symbol: 'diamond', tone: 'published', hollow: false },
  'published, scaled': { symbol: 'diamond', tone: 'published', hollow: true },
};

interface Plotted {
  entry: Entry;
  href?: string;
}

interface Dot extends Plotted {
  evidence: Evidence;
  /** It is a run that did not close. */
  isOpen: boolean;
  /** Its entry in the legend. */
  kind: string;
  value: [areaEfficiency: number, energy: number];
  tip: string[];
}

function dotOf({ entry, href }: Plotted, point?: OperatingPoint): Dot | undefined {
  const { evidence, figures } = figuresAt(entry, point);
  const { areaEfficiencyGbpsPerMm2: efficiency, energyPjPerBit: energy } = figures;
  if (!efficiency || !energy) return undefined;
  const { result } = entry;
  const isOpen = result !== undefined && result.status !== 'closed';
  const kind = isOpen ? `${evidence}, with violations` : evidence;
  const tip = [
    `${entry.name}: ${kind}`,
    result
      ? `${describeDesign(result.design)}, on ${describeBasis(result)}`
      : `${entry.technology} at ${entry.voltageV} V, ${entry.stage}`,
    formatThroughput(figures.throughputGbps) + (result ? markOf(result, 'throughputGbps') : ''),
    formatAreaEfficiency(efficiency) + (figures.dieAreaMm2 === null ? ' of cells' : ' of die'),
    formatEnergy(energy) + (result ? markOf(result, 'energyPjPerBit') : ''),
  ];
  return { entry, href, evidence, isOpen, kind, value: [efficiency, energy], tip };
}

/** A logarithmic axis over whole decades, and the share of its length at which a value lies. */
function decades(values: readonly number[]): { min: number; max: number; shareOf(value: number): number } {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const high = Math.floor(Math.log10(Math.max(...values))) + 1;
  return { min: 10 ** low, max: 10 ** high, shareOf: (value) => (Math.log10(value) - low) / (high - low) };
}

function seriesOf(dots: readonly Dot[], sizePx: number, labels: ReadonlyMap<Dot, Placement | undefined>): object {
  const [{ evidence, isOpen, kind, entry }] = dots;
  const { symbol, tone, hollow } = MARKERS[evidence];
  const color = colour(isOpen ? 'bad' : tone);
  return {
    type: 'scatter',
    name: kind,
    data: dots.map((dot) => {
      const show = labels.get(dot) !== undefined;
      const { value, href, tip } = dot;
      return { name: dot.entry.name, value, href, tip, label: { show }, labelLine: { show } };
    }),
    symbol: isOpen ? 'triangle' : symbol,
    symbolSize: sizePx,
    z: entry.result ? 3 : 4,
    cursor: entry.result ? 'pointer' : 'default',
    itemStyle: {
      color: hollow ? colour('surface') : color,
      borderColor: color,
      borderWidth: hollow ? 2 : 0,
      opacity: 0.9,
    },
    label: { color, fontSize: LABEL_PX, formatter: (item: { name: string }) => item.name },
    labelLine: { lineStyle: { color, opacity: 0.6 } },
    labelLayout({ dataIndex }: { dataIndex: number }): object {
      const { box, leader } = labels.get(dots[dataIndex]) ?? {};
      return box
        ? { x: box.x, y: box.y + box.height / 2, align: 'left', verticalAlign: 'middle', labelLinePoints: leader }
        : {};
    },
  };
}

function efficiencyOption(plotted: readonly Plotted[], widthPx: number, point?: OperatingPoint): Option {
  const order = Object.keys(MARKERS);
  const dots = plotted
    .flatMap((each) => dotOf(each, point) ?? [])
    .sort((a, b) => order.indexOf(a.evidence) - order.indexOf(b.evidence) || +a.isOpen - +b.isOpen);
  const isNarrow = widthPx < NARROW_PX;
  const isCrowded = dots.filter(({ entry }) => entry.result).length > MOST_LABELLED_RUNS;
  const sizeOf = ({ entry }: Dot): number => (entry.result ? (isCrowded ? 8 : 12) : 15);
  const top = isNarrow ? 64 : 42;
  const area: Box = { x: 58, y: top, width: widthPx - 58 - 28, height: HEIGHT_PX - top - 46 };
  const [across, up] = [0, 1].map((axis) => decades(dots.map(({ value }) => value[axis])));
  const markFor = (dot: Dot): Mark => ({
    at: [area.x + area.width * across.shareOf(dot.value[0]), area.y + area.height * (1 - up.shareOf(dot.value[1]))],
    radius: sizeOf(dot) / 2,
    label:
      dot.entry.result && isNarrow ? undefined : { width: textWidthPx(dot.entry.name, LABEL_PX), height: LABEL_PX + 2 },
  });
  // In a crowd of runs, the published designs' labels may cover some.
  const heeded = dots.filter(({ entry }) => !(entry.result && isCrowded));
  const placements = placeLabels(heeded.map(markFor), { ...area, width: widthPx - area.x });
  const labels = new Map(heeded.map((dot, at) => [dot, placements[at]]));
  return {
    legend: {},
    grid: { left: area.x, top, width: area.width, height: area.height, outerBoundsMode: 'none' },
    xAxis: { type: 'log', name: 'Area efficiency in Gb/s/mm², higher is better', min: across.min, max: across.max },
    yAxis: { type: 'log', name: 'Energy in pJ/bit, lower is better', nameGap: 42, min: up.min, max: up.max },
    series: [...new Set(dots.map(({ kind }) => kind))].map((kind) => {
      const own = dots.filter((dot) => dot.kind === kind);
      return seriesOf(own, sizeOf(own[0]), labels);
    }),
  };
}

let view: string = AS_OBTAINED;

/** Energy against area efficiency, for some runs and the published designs. `show` changes the runs. */
export function efficiencyCard(): { element: HTMLElement; show(runs: readonly DashboardRun[]): void } {
  const body = h('div');
  let shown: readonly DashboardRun[] = [];
  const show = (runs: readonly DashboardRun[]): void => {
    shown = runs;
    const plotted: Plotted[] = [
      ...runs.map(({ result, origin, key }) => ({ entry: entryOf(result, origin), href: address('run', key) })),
      ...PUBLISHED.map((entry) => ({ entry })),
    ];
    const point = view === SCALED ? PAPER_POINT : undefined;
    const scaling = point
      ? `Hollow marks are first-order projections, not measurements. ${SCALING_RULE}.`
      : 'Each mark is at its own node and voltage.';
    fill(
      body,
      chart('Energy against area efficiency; the tables below hold the values', HEIGHT_PX, (widthPx) =>
        efficiencyOption(plotted, widthPx, point),
      ),
      notesView([
        `${scaling} A shorter code costs less for each bit, and corrects less. Published designs are from the tables of ${PAPER_CITATION}.`,
      ]),
    );
  };
  const toggle = choice('Scaling', [AS_OBTAINED, SCALED], view, (chosen) => {
    view = chosen;
    show(shown);
  });
  return { element: card('Energy against area efficiency', toggle, body), show };
}
