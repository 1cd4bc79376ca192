import { formatArea, formatCount, formatPercent, formatPower } from '../format.js';
import type { CellShare } from '../measurements/power.js';
import { methodOf } from '../method.js';
import type { RunResult } from '../result.js';
import { over, sum } from '../scaling.js';
import { type Table, withoutEmptyColumns } from './table.js';

export function powerOf({ dynamicW, leakageW }: CellShare): number | null {
  return dynamicW === null || leakageW === null ? null : dynamicW + leakageW;
}

function totalOf(parts: readonly CellShare[]): CellShare {
  const total = (field: 'dynamicW' | 'leakageW' | 'glitchW'): number | null => {
    const known = parts.flatMap((part) => part[field] ?? []);
    return known.length === parts.length ? sum(known) : null;
  };
  return {
    name: 'Total',
    instances: sum(parts.map(({ instances }) => instances)),
    areaMm2: sum(parts.map(({ areaMm2 }) => areaMm2)),
    dynamicW: total('dynamicW'),
    leakageW: total('leakageW'),
    glitchW: total('glitchW'),
  };
}

function shares(title: string, heading: string, parts: readonly CellShare[]): Table {
  const total = totalOf(parts);
  return withoutEmptyColumns({
    title,
    columns: [heading, 'Cells', 'Share', 'Area', 'Share', 'Power', 'Share', 'Glitches'],
    rows: (parts.length > 0 ? [...parts, total] : []).map((part) => [
      part.name,
      formatCount(part.instances),
      formatPercent(over(part.instances, total.instances)),
      formatArea(part.areaMm2),
      formatPercent(over(part.areaMm2, total.areaMm2)),
      formatPower(powerOf(part)),
      formatPercent(over(powerOf(part), powerOf(total))),
      formatPercent(over(part.glitchW ?? null, powerOf(part))),
    ]),
    notes:
      total.glitchW === null ? [] : ["Glitches are the share of a row's own power that a zero-delay simulation lacks."],
  });
}

export function classTable({ cellClasses }: RunResult): Table {
  return shares('Area and power by cell class', 'Class', cellClasses);
}

export function groupTable({ cellGroups, decoder }: RunResult): Table {
  return shares(`Area and power by ${decoder ? 'tree level' : 'group'}`, 'Group', cellGroups);
}

export function powerTable(result: RunResult): Table {
  const { power, powerW } = result;
  const parts = {
    internal: power?.internalW,
    switching: power?.switchingW,
    leakage: power?.leakageW,
    Total: power && powerW,
    'of it glitches': power?.glitchW,
  };
  return {
    title: 'Power by kind',
    columns: ['Kind', 'Power', 'Share'],
    rows: Object.entries(parts).flatMap(([kind, watts = null]) =>
      watts === null ? [] : [[kind, formatPower(watts), formatPercent(over(watts, powerW))]],
    ),
    notes: power ? [`Method: ${methodOf(result).power}.`] : [],
  };
}
