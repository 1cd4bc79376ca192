import { areaOf } from '../../compare/entry.js';
import { PAPER } from '../../compare/published.js';
import {
  formatArea,
  formatClock,
  formatEnergy,
  formatPower,
  formatThroughput,
  MISSING,
  significant,
  withoutPadding,
} from '../../format.js';
import { describeBasis, describeDesign, failureLines, markOf } from '../../headline.js';
import type { RunResult } from '../../result.js';
import { type Figures, type OperatingPoint, over } from '../../scaling.js';
import type { DashboardRun } from '../data.js';
import { type Child, h } from './dom.js';
import { evidenceTag, formatTime, notice, originBadge, statusBadge } from './parts.js';

interface Tile {
  label: string;
  field: string;
  of(figures: Figures): number | null;
  format(value: number | null): string;
  big: string;
  unit: string;
  detail: string;
}

function tilesOf(result: RunResult): Tile[] {
  const { throughputGbps, clockHz, cellAreaMm2, dieAreaMm2, powerW } = result;
  const isTerabit = (throughputGbps ?? 0) >= 1000;
  return [
    {
      label: 'Throughput',
      field: 'throughputGbps',
      of: (figures) => figures.throughputGbps,
      format: formatThroughput,
      big: significant(over(throughputGbps, 1000), isTerabit ? 4 : 3),
      unit: 'Tb/s',
      detail: `${significant(throughputGbps)} Gb/s at ${formatClock(clockHz)}`,
    },
    {
      label: dieAreaMm2 === null && cellAreaMm2 !== null ? 'Cell area' : 'Die area',
      field: 'dieAreaMm2',
      of: areaOf,
      format: formatArea,
      big: significant(areaOf(result)),
      unit: 'mm²',
      detail: dieAreaMm2 === null ? 'no floorplan yet' : `${formatArea(cellAreaMm2)} of it cells`,
    },
    {
      label: 'Energy',
      field: 'energyPjPerBit',
      of: (figures) => figures.energyPjPerBit,
      format: formatEnergy,
      big: significant(result.energyPjPerBit),
      unit: 'pJ/bit',
      detail: `${formatPower(powerW)} in all`,
    },
  ];
}

function tileView(tile: Tile, result: RunResult): HTMLElement {
  const { projection } = result;
  const isMeasured = tile.big !== MISSING;
  const mark = markOf(result, tile.field).trim();
  const beside = (evidence: 'projected' | 'published', figures: Figures, point: OperatingPoint, what: string): Child =>
    tile.of(figures) !== null &&
    h(
      'div',
      { class: `beside ${evidence}` },
      evidenceTag(evidence),
      h('span', { class: 'where' }, `${what}${point.nodeNm} nm, ${point.voltageV} V`),
      h(
        'span',
        { class: 'amount' },
        (evidence === 'published' ? withoutPadding : String)(tile.format(tile.of(figures))),
      ),
    );
  return h(
    'div',
    { class: 'tile' },
    h('div', { class: 'tile-head' }, h('span', {}, tile.label), isMeasured && evidenceTag('measured')),
    h('div', { class: 'big' }, tile.big, h('span', { class: 'unit' }, ` ${tile.unit}`)),
    h('div', { class: 'detail' }, isMeasured ? tile.detail : 'not measured', mark && h('strong', {}, ` ${mark}`)),
    projection && beside('projected', projection, projection, ''),
    beside('published', PAPER.figures, PAPER, 'paper, N = 1024, '),
  );
}

/** A run's status and three figures, with the projection and the paper's beneath each. */
export function glance({ result, origin }: DashboardRun, title: Child, kicker: Child): HTMLElement {
  const { corner, tech } = result;
  const predictive = tech.manufacturable ? '' : ' The technology is predictive.';
  const asked = corner.requestedVoltageV === corner.voltageV ? '' : ` Asked for ${corner.requested}, which it lacks.`;
  return h(
    'section',
    { class: 'glance' },
    h('div', { class: 'kicker' }, kicker, ` · ${formatTime(result.provenance.createdAt)}`),
    h('div', { class: 'title' }, h('h1', {}, title), statusBadge(result.status), originBadge(origin)),
    h('p', { class: 'basis' }, `${describeDesign(result.design)}. On ${describeBasis(result)}.${asked}${predictive}`),
    notice('bad', 'The run failed', failureLines(result)),
    notice(
      'bad',
      'The run did not close',
      result.violations.map(({ message }) => message),
    ),
    h(
      'div',
      { class: 'tiles' },
      tilesOf(result).map((tile) => tileView(tile, result)),
    ),
  );
}
