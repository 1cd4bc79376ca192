import { significant } from '../../format.js';
import { CLASS_COLOURS } from '../../layout-colours.js';
import { assumptionsOf, levelOf } from '../../method.js';
import type { RunResult } from '../../result.js';
import { RUN_TABLES, type RunTableName } from '../../tables/run-tables.js';
import type { DashboardData, DashboardRun } from '../data.js';
import { address, type Child, h } from './dom.js';
import { glance } from './glance.js';
import { card, foldedTable, notesView, notice, section, stacked, tableView, wide } from './parts.js';
import * as charts from './run-charts.js';
import { histogramChart, pathChart, slackChart } from './timing-charts.js';

function classLegend(): Child {
  return Object.entries(CLASS_COLOURS).map(([name, rgb]) =>
    h('span', { class: 'swatch', style: `--swatch: rgb(${rgb.join(' ')})` }, name),
  );
}

export function layoutPicture({ layout, result }: DashboardRun, { layouts }: DashboardData): Child {
  if (layout === null) return null;
  if (layout === 'left-out')
    return notesView(["This page leaves out the pictures of older runs. This one is layout.png in the run's folder."]);
  const { die, id, stages } = result;
  const size = die ? `${significant(die.widthUm)} × ${significant(die.heightUm)} µm, ` : '';
  return h(
    'figure',
    {},
    h('img', { src: layouts[layout], alt: `Layout of ${id}` }),
    h(
      'figcaption',
      { class: 'note' },
      `${id}: ${size}${levelOf(result)}`,
      h('div', {}, stages.some(({ name }) => name === 'picture') && classLegend()),
    ),
  );
}

/** Gives each section an address of its own, and a link in a bar that stays in sight. */
function sectionLinks({ key }: DashboardRun, sections: readonly HTMLElement[]): HTMLElement {
  const links = sections.map((element) => {
    const title = element.querySelector('h2')?.textContent ?? '';
    element.id = title.toLowerCase().replaceAll(' ', '-');
    element.tabIndex = -1;
    return h('a', { href: address('run', key, element.id) }, title);
  });
  return h('nav', { class: 'sections', 'aria-label': 'Sections' }, links);
}

export function runPage(run: DashboardRun, data: DashboardData): Child {
  const { result } = run;
  /** A card for one of the run's tables, if it has rows. With a chart, the table is folded away unless `open`. */
  const part = (
    name: RunTableName,
    look: { chart?(result: RunResult): Child; open?: boolean; wide?: boolean } = {},
  ): Child => {
    const table = RUN_TABLES[name](result);
    if (table.rows.length === 0) return null;
    const values =
      look.chart && !look.open ? [notesView(table.notes), foldedTable({ ...table, notes: [] })] : tableView(table);
    const element = card(table.title, look.chart?.(result), values);
    return look.wide ? wide(element) : element;
  };
  const picture = layoutPicture(run, data);
  const settings = RUN_TABLES.settings(result);
  const sections = [
    section(
      'Caveats',
      notice('warn', 'Warnings', result.warnings),
      notice('warn', 'What the technology lacked', result.lacked),
      notice('info', 'Before you quote these figures', result.notes),
      notice('info', 'What they assume', assumptionsOf(result)),
    ),
    section('Result', picture && card('Layout', picture), part('figures')),
    section(
      'Timing',
      part('timing', { chart: slackChart, open: true, wide: true }),
      part('histogram', { chart: histogramChart }),
      stacked(part('clock'), part('search')),
      part('path', { chart: pathChart, wide: true }),
    ),
    section(
      'Power and area',
      part('classes', { chart: charts.classChart, open: true, wide: true }),
      part('groups', { chart: charts.groupChart }),
      stacked(part('power', { chart: charts.powerChart, open: true }), part('vt', { chart: charts.vtChart })),
    ),
    section(
      'Decoder',
      part('schedule', { chart: charts.scheduleChart, wide: true }),
      stacked(part('code'), part('buffers')),
      part('errors', { chart: charts.errorChart }),
    ),
    section('Sign-off', part('checks'), part('files')),
    section(
      'How it was made',
      part('steps', { wide: true }),
      part('stages', { chart: charts.stageChart }),
      card('Provenance', tableView(RUN_TABLES.provenance(result)), foldedTable(settings, 'Every setting')),
    ),
  ].filter((each) => each !== false);
  return [glance(run, result.id, 'Run'), sectionLinks(run, sections), sections];
}
