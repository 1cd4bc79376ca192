import { compare, comparisonTables } from '../../compare/compare.js';
import { areaOf, type Entry, entryOf, figuresAt } from '../../compare/entry.js';
import { PUBLISHED } from '../../compare/published.js';
import { formatArea, formatEnergy, formatThroughput } from '../../format.js';
import { markOf } from '../../headline.js';
import type { Figures } from '../../scaling.js';
import type { DashboardData } from '../data.js';
import { barChart } from './chart.js';
import { address, type Child, h } from './dom.js';
import { card, notice, section, tableView } from './parts.js';
import { layoutPicture } from './run-page.js';

function candidates({ runs }: DashboardData): Map<string, Entry> {
  const localIds = new Set(runs.flatMap(({ origin, result }) => (origin === 'local' ? [result.id] : [])));
  return new Map([
    ...PUBLISHED.map((entry): [string, Entry] => [`published:${entry.name}`, entry]),
    ...runs.map(({ key, origin, result }): [string, Entry] => {
      const isHidden = origin === 'recorded' && localIds.has(result.id);
      return [key, entryOf(result, origin, isHidden ? key : result.id)];
    }),
  ]);
}

function picker(all: ReadonlyMap<string, Entry>, keys: readonly string[]): HTMLElement {
  const groups = (['published', 'recorded', 'local'] as const).map((origin) => {
    const others = [...all].filter(([key, entry]) => entry.origin === origin && !keys.includes(key));
    return (
      others.length > 0 &&
      h(
        'optgroup',
        { label: origin },
        others.map(([key, { name }]) => h('option', { value: key }, name)),
      )
    );
  });
  const select = h('select', { 'aria-label': 'Design to add' }, groups);
  const click = (): void => {
    if (select.value) location.hash = address('compare', ...keys, select.value);
  };
  const chips = keys.map((key) => {
    const name = all.get(key)?.name;
    const href = address('compare', ...keys.filter((other) => other !== key));
    return h('a', { class: 'chip', href, 'aria-label': `Remove ${name}` }, `${name} ×`);
  });
  return h('div', { class: 'toolbar' }, chips, select, h('button', { type: 'button', click }, 'Add'));
}

function figureCard(
  title: string,
  field: string,
  entries: readonly Entry[],
  of: (figures: Figures) => number | null,
  format: (value: number) => string,
): HTMLElement {
  const evidence = entries.map((entry) => figuresAt(entry).evidence);
  const series = [...new Set(evidence)].map((name) => ({
    name,
    colour: name,
    values: entries.map(({ figures }, at) => (evidence[at] === name ? of(figures) : null)),
  }));
  const names = entries.map(({ name, result }) => name + (result ? markOf(result, field) : ''));
  return card(title, barChart(title, names, series, format, true));
}

export function comparePage(asked: readonly string[], data: DashboardData): Child {
  const all = candidates(data);
  const keys = [...new Set(asked)].filter((key) => all.has(key));
  const entries = keys.flatMap((key) => all.get(key) ?? []);
  const top = [h('h1', {}, 'Side by side'), picker(all, keys)];
  if (entries.length < 2) return [top, h('p', { class: 'basis' }, 'Add two or more runs or published designs.')];
  const comparison = compare(entries);
  const tables = comparisonTables(entries, { ...comparison, warnings: [] });
  const pictures = data.runs.filter(({ key }) => keys.includes(key)).map((run) => layoutPicture(run, data));
  return [
    top,
    h(
      'div',
      { class: 'stack' },
      notice('warn', 'Not like for like', comparison.warnings),
      h(
        'div',
        { class: 'tiles' },
        figureCard('Throughput', 'throughputGbps', entries, (figures) => figures.throughputGbps, formatThroughput),
        figureCard('Area', 'dieAreaMm2', entries, areaOf, formatArea),
        figureCard('Energy', 'energyPjPerBit', entries, (figures) => figures.energyPjPerBit, formatEnergy),
      ),
      tables.map((table) => card(table.title, h('div', { class: 'even' }, tableView(table)))),
    ),
    section('Layouts', pictures),
  ];
}
