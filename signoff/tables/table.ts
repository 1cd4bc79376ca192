import { MISSING } from '../format.js';

/** Where a figure comes from. */
export type Evidence = 'measured' | 'projected' | 'published' | 'published, scaled';

/** Formatted cells, ready for a terminal, a document or a page. */
export interface Table {
  title: string;
  columns: string[];
  rows: string[][];
  /** For each column but the first, where its figures come from. Every format prints it under the column's name. */
  evidence?: Evidence[];
  notes?: string[];
}

/** Columns of figures, which are set flush right. */
export function numericColumns({ columns, rows }: Table): boolean[] {
  const isFigure = (cell: string): boolean => cell === MISSING || /^([-+≤≥]? ?\d|$)/.test(cell);
  return columns.map((_, at) => at > 0 && rows.every((row) => isFigure(row[at] ?? '')));
}
