import { areaOf, figuresAt } from '../../compare/entry.js';
import { PUBLISHED } from '../../compare/published.js';
import {
  formatArea,
  formatAreaEfficiency,
  formatCount,
  formatEnergy,
  formatThroughput,
  withoutPadding,
} from '../../format.js';
import { PAPER_POINT } from '../../scaling.js';
import type { Table } from '../../tables/table.js';
import type { DashboardData, DashboardRun } from '../data.js';
import { type Child, h } from './dom.js';
import { efficiencyCard } from './efficiency.js';
import { glance } from './glance.js';
import { card, emptyState, notice, runLink, tableView } from './parts.js';
import { runList } from './run-list.js';

/** The user's latest run or, before there is one, the fastest recorded run that closed. */
function featured(runs: readonly DashboardRun[]): Child {
  const latest = runs.find(({ origin }) => origin === 'local');
  if (latest) return glance(latest, runLink(latest), 'Latest run');
  const [fastest] = runs
    .filter(({ result }) => result.status === 'closed')
    .sort((a, b) => (b.result.throughputGbps ?? 0) - (a.result.throughputGbps ?? 0));
  if (fastest) return glance(fastest, runLink(fastest), 'Fastest recorded run');
  return emptyState('No run of yours yet', 'Make one, and its figures appear here.', 'opsc-flow run --corner tt0p8v');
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
        `${entry.name}: N = ${formatCount(entry.n)}, ${entry.technology}, ${entry.voltageV} V, ${entry.stage === 'finish' ? 'routed' : entry.stage}`,
        ...[
          formatThroughput(entry.figures.throughputGbps),
          formatArea(areaOf(entry.figures)),
          formatEnergy(entry.figures.energyPjPerBit),
          formatEnergy(figures.energyPjPerBit),
          formatAreaEfficiency(figures.areaEfficiencyGbpsPerMm2),
        ].map(withoutPadding),
      ];
    }),
    notes: [
      "Rivals go by the paper's citation keys. A design taken only to synthesis has a cell area, not a die area.",
    ],
  };
}

export function overviewPage({ runs, warnings }: DashboardData): Child {
  const efficiency = efficiencyCard();
  const published = publishedTable();
  const list = runs.length > 0 && runList(runs, efficiency.show);
  if (!list) efficiency.show([]);
  return [
    featured(runs),
    h(
      'div',
      { class: 'stack' },
      notice('warn', 'Not on this page', warnings),
      efficiency.element,
      list,
      card(published.title, tableView(published)),
    ),
  ];
}
