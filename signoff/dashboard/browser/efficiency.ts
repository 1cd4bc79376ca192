import { type Entry, entryOf, figuresAt } from '../../compare/entry.js';
import { PAPER, PAPER_CITATION, PUBLISHED } from '../../compare/published.js';
import { formatAreaEfficiency, formatEnergy, formatThroughput } from '../../format.js';
import { describeBasis, describeDesign, markOf } from '../../headline.js';
import { type OperatingPoint, PAPER_POINT, SCALING_RULE } from '../../scaling.js';
import type { Evidence } from '../../tables/table.js';
import type { DashboardRun } from '../data.js';
import { chart, colour, type Option } from './chart.js';
import { address, fill, h } from './dom.js';
import { card, choice, notesView } from './parts.js';

const AS_OBTAINED = 'As obtained';
const SCALED = `Scaled to ${PAPER_POINT.nodeNm} nm, ${PAPER_POINT.voltageV} V`;
const MOST_LABELLED_RUNS = 12;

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

/** The paper's two marks lie side by side, so their labels point away from each other. */
function labelPosition(entry: Entry): string {
  if (entry.result) return 'bottom';
  if (!entry.name.startsWith(PAPER.name)) return 'top';
  return entry === PAPER ? 'left' : 'right';
}

function efficiencyOption(plotted: readonly Plotted[], widthPx: number, point?: OperatingPoint): Option {
  const groups = new Map<string, { evidence: Evidence; isOpen: boolean; data: object[] }>();
  for (const { entry, href } of plotted) {
    const { evidence, figures } = figuresAt(entry, point);
    const { areaEfficiencyGbpsPerMm2: efficiency, energyPjPerBit: energy } = figures;
    if (!efficiency || !energy) continue;
    const { result } = entry;
    const isOpen = result !== undefined && result.status !== 'closed';
    const name = isOpen ? `${evidence}, with violations` : evidence;
    const group = groups.get(name) ?? { evidence, isOpen, data: [] };
    groups.set(name, group);
    group.data.push({
      name: entry.name,
      value: [efficiency, energy],
      href,
      label: { position: labelPosition(entry) },
      tip: [
        `${entry.name}: ${name}`,
        result
          ? `${describeDesign(result.design)}, on ${describeBasis(result)}`
          : `${entry.technology} at ${entry.voltageV} V, ${entry.stage}`,
        formatThroughput(figures.throughputGbps) + (result ? markOf(result, 'throughputGbps') : ''),
        formatAreaEfficiency(efficiency) + (figures.dieAreaMm2 === null ? ' of cells' : ' of die'),
        formatEnergy(energy) + (result ? markOf(result, 'energyPjPerBit') : ''),
      ],
    });
  }
  const isNarrow = widthPx < 600;
  const isCrowded = plotted.length > PUBLISHED.length + MOST_LABELLED_RUNS;
  const order = Object.keys(MARKERS);
  const series = [...groups]
    .sort(([, a], [, b]) => order.indexOf(a.evidence) - order.indexOf(b.evidence) || +a.isOpen - +b.isOpen)
    .map(([name, { evidence, isOpen, data }]) => {
      const { symbol, tone, hollow } = MARKERS[evidence];
      const isPublished = symbol === 'diamond';
      const color = colour(isOpen ? 'bad' : tone);
      return {
        type: 'scatter',
        name,
        data,
        symbol: isOpen ? 'triangle' : symbol,
        symbolSize: isPublished ? 15 : isCrowded ? 8 : 12,
        z: isPublished ? 4 : 3,
        cursor: isPublished ? 'default' : 'pointer',
        itemStyle: {
          color: hollow ? colour('surface') : color,
          borderColor: color,
          borderWidth: hollow ? 2 : 0,
          opacity: 0.9,
        },
        label: {
          show: isPublished || !(isCrowded || isNarrow),
          color,
          fontSize: 11,
          formatter: (item: { name: string }) => item.name,
        },
        labelLayout: { hideOverlap: true },
      };
    });
  return {
    legend: {},
    grid: { left: 4, right: 28, top: isNarrow ? 64 : 42, bottom: 4, outerBoundsMode: 'same' },
    xAxis: { type: 'log', name: 'Area efficiency in Gb/s/mm², higher is better' },
    yAxis: { type: 'log', name: 'Energy in pJ/bit, lower is better', nameGap: 36 },
    series,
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
      chart('Energy against area efficiency; the tables below hold the values', 390, (widthPx) =>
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
