import { areaKind, areaOf, figuresAt } from '../../compare/entry.js';
import { describePublished, PUBLISHED } from '../../compare/published.js';
import { PAPER_URL, sourceNotes } from '../../compare/sources.js';
import {
  formatArea,
  formatAreaEfficiency,
  formatCount,
  formatEnergy,
  formatThroughput,
  withoutPadding,
} from '../../format.js';
import { LEVELS, levelOf } from '../../method.js';
import { PAPER_POINT } from '../../scaling.js';
import type { Table } from '../../tables/table.js';
import type { DashboardData, DashboardRun } from '../data.js';
import { address, type Child, h } from './dom.js';
import { efficiencyCard } from './efficiency.js';
import { glance } from './glance.js';
import { card, emptyState, evenTable, notice, runLink } from './parts.js';
import { classPowerChart } from './run-charts.js';
import { runList } from './run-list.js';
import { layoutPicture } from './run-page.js';
import { supplyCards } from './supply-charts.js';

/**
 * The user's latest run or, before there is one, the best recorded run that closed: of the longest
 * code, the one taken furthest, then the fastest. Of those it is the one at the highest supply, which flatters least
 * beside the paper's, and then the most frugal.
 */
function featuredRun(runs: readonly DashboardRun[]): DashboardRun | undefined {
  const merits = ({ result }: DashboardRun): number[] => [
    result.design.n ?? 0,
    LEVELS.indexOf(levelOf(result)),
    result.throughputGbps ?? 0,
    result.corner.voltageV,
    -(result.energyPjPerBit ?? 0),
  ];
  const [best] = runs
    .filter(({ result }) => result.status === 'closed')
    .sort(
      (a, b) =>
        merits(b)
          .map((merit, at) => merit - merits(a)[at])
          .find(Boolean) ?? 0,
    );
  return runs.find(({ origin }) => origin === 'local') ?? best;
}

/** The featured run's picture, and where its power goes. */
function portrait(run: DashboardRun, data: DashboardData): Child {
  const picture = typeof run.layout === 'number' && layoutPicture(run, data);
  const hasPower = run.result.power !== null && run.result.cellClasses.length > 0;
  const more = h('a', { class: 'corner', href: address('run', run.key) }, 'All about this run');
  const power = hasPower && [h('h4', {}, 'Power by cell class'), classPowerChart(run.result)];
  return picture && card('Layout', more, picture, power);
}

function publishedTable(): Table {
  const scaled = `at ${PAPER_POINT.nodeNm} nm, ${PAPER_POINT.voltageV} V`;
  return {
    title: 'Published designs',
    columns: ['Design', 'Throughput', 'Area', 'Energy', `Energy ${scaled}`, `Area efficiency ${scaled}`],
    evidence: ['published', 'published', 'published', 'published, scaled', 'published, scaled'],
    rows: PUBLISHED.map((entry) => {
      const { figures } = figuresAt(entry, PAPER_POINT);
      return [
        `${entry.name}: ${entry.n === null ? '' : `N = ${formatCount(entry.n)}, `}${describePublished(entry)}`,
        ...[
          formatThroughput(entry.figures.throughputGbps),
          formatArea(areaOf(entry.figures)) + (areaKind(entry.figures) === 'cells' ? ' (cells)' : ''),
          formatEnergy(entry.figures.energyPjPerBit),
          formatEnergy(figures.energyPjPerBit),
          formatAreaEfficiency(figures.areaEfficiencyGbpsPerMm2),
        ].map(withoutPadding),
      ];
    }),
    notes: [...sourceNotes(PUBLISHED)],
  };
}

export function overviewPage(data: DashboardData): Child {
  const { runs, warnings } = data;
  const featured = featuredRun(runs);
  const efficiency = efficiencyCard(runs, featured);
  const published = publishedTable();
  const list = runs.length > 0 && runList(runs, efficiency.show);
  if (!list) efficiency.show([]);
  return [
    featured
      ? glance(featured, runLink(featured), featured.origin === 'local' ? 'Latest run' : 'Recorded run')
      : emptyState('No run of yours yet', 'Make one, and its figures appear here.', 'opsc-flow run --corner tt0p8v'),
    h(
      'div',
      { class: 'stack' },
      notice('warn', 'Not on this page', warnings),
      h('div', { class: 'grid lead' }, efficiency.element, featured && portrait(featured, data)),
      supplyCards(runs.map(({ result }) => result)),
      list,
      card(
        published.title,
        evenTable(published),
        h('p', { class: 'note' }, h('a', { href: PAPER_URL, rel: 'noreferrer' }, 'The paper on arXiv')),
      ),
    ),
  ];
}
