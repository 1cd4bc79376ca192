import { once } from 'node:events';
import fs from 'node:fs';
import readline from 'node:readline';

export const CELL_CLASSES = ['sequential', 'combinational', 'clock', 'buffer'] as const;
export type CellClass = (typeof CELL_CLASSES)[number];

/** A line of the power stage's `cells.tsv`. Lengths are in µm. */
export interface PlacedCell {
  name: string;
  cell: string;
  cellClass: CellClass;
  /** A register whose clock comes through a gate. */
  gated: boolean;
  x: number;
  y: number;
  width: number;
  height: number;
  internalW: number;
  switchingW: number;
  leakageW: number;
}

const CLASS_OF_ROLE: Record<string, CellClass> = {
  gated: 'sequential',
  ungated: 'sequential',
  clock: 'clock',
  buffer: 'buffer',
};

function placedCell(line: string): PlacedCell {
  const fields = line.split('\t');
  const role = fields[2];
  return {
    name: fields[0].replaceAll('\\', ''),
    cell: fields[1],
    cellClass: CLASS_OF_ROLE[role] ?? 'combinational',
    gated: role === 'gated',
    x: Number(fields[3]),
    y: Number(fields[4]),
    width: Number(fields[5]),
    height: Number(fields[6]),
    internalW: Number(fields[7]),
    switchingW: Number(fields[8]),
    leakageW: Number(fields[9]),
  };
}

/** By callback, since an await for each of a million lines costs more than reading them. */
export async function visitPlacedCells(file: string, visit: (cell: PlacedCell) => void): Promise<void> {
  const lines = readline.createInterface({ input: fs.createReadStream(file) });
  await once(
    lines.on('line', (line) => visit(placedCell(line))),
    'close',
  );
}
