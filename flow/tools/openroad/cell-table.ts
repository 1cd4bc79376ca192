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

export async function* readPlacedCells(file: string): AsyncGenerator<PlacedCell> {
  for await (const line of readline.createInterface({ input: fs.createReadStream(file) })) {
    const [escaped, cell, role, ...numbers] = line.split('\t');
    const [x, y, width, height, internalW, switchingW, leakageW] = numbers.map(Number);
    const cellClass = CLASS_OF_ROLE[role] ?? 'combinational';
    const name = escaped.replaceAll('\\', '');
    yield { name, cell, cellClass, gated: role === 'gated', x, y, width, height, internalW, switchingW, leakageW };
  }
}
