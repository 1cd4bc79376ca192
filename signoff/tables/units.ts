/** Moves units out of a table's cells and into its heads, as a paper prints them. */
import { MISSING, significant } from '../format.js';
import type { Table } from './table.js';

/** The units of each kind of quantity, smallest first, with their sizes. */
const KINDS: readonly Readonly<Record<string, number>>[] = [
  { 'Gb/s': 1, 'Tb/s': 1e3 },
  { MHz: 1, GHz: 1e3 },
  { µW: 1, mW: 1e3, W: 1e6 },
  { MB: 1, GB: 1024 },
  { s: 1, min: 60 },
  ...['ns', 'mm', 'mm²', 'pJ/bit', 'Gb/s/mm²', 'mW/mm²', 'V', 'dB', 'fF'].map((unit) => ({ [unit]: 1 })),
];

const QUANTITY = /^(?<number>[-+]?\d+(?:\.\d+)?(?:e[-+]\d+)?) (?<unit>\S+)(?<mark> \(.*\))?$/;

/** Cells that are all of one kind of quantity, in the unit that most of them have. Each keeps its digits. */
function inOneUnit(cells: readonly string[]): { unit: string; cells: string[] } | undefined {
  const parsed = cells.map((cell) => QUANTITY.exec(cell)?.groups);
  const units = cells.flatMap((cell, at) => (cell === '' || cell === MISSING ? [] : [parsed[at]?.unit ?? '']));
  const sizes = KINDS.find((kind) => units.every((unit) => Object.hasOwn(kind, unit)));
  if (!sizes || units.length === 0) return undefined;
  const count = (unit: string): number => units.filter((other) => other === unit).length;
  const [unit] = Object.keys(sizes).sort((a, b) => count(b) - count(a));
  const converted = ({ number, unit: own, mark = '' }: Record<string, string>): string => {
    const digits = number.replace(/e.*|\D/g, '').replace(/^0+/, '').length;
    return (own === unit ? number : significant((Number(number) * sizes[own]) / sizes[unit], digits || 1)) + mark;
  };
  return { unit, cells: parsed.map((groups, at) => (groups ? converted(groups) : cells[at])) };
}

/** A unit goes to its column's head where the column has only one, and otherwise to its row's. */
export function withUnitsInHeads(table: Table): Table {
  const columns = table.columns.map((name, at) =>
    name ? inOneUnit(table.rows.map((row) => row[at] ?? '')) : undefined,
  );
  const rows = table.rows.map((row, line) => {
    const [name, ...cells] = row.map((cell, at) => columns[at]?.cells[line] ?? cell);
    const lifted = inOneUnit(cells);
    return lifted ? [`${name} (${lifted.unit})`, ...lifted.cells] : [name, ...cells];
  });
  return {
    ...table,
    rows,
    columns: table.columns.map((name, at) => (columns[at] ? `${name} (${columns[at].unit})` : name)),
  };
}
