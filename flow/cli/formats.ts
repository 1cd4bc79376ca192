import { type Command, Option } from 'commander';
import { renderCsv } from '../../signoff/tables/csv.js';
import { renderTables, TABLE_RENDERERS } from '../../signoff/tables/render.js';
import type { Table } from '../../signoff/tables/table.js';
import { addJsonOption, type JsonOption } from './options.js';
import { printResult } from './output.js';

export interface FormatOptions extends JsonOption {
  format: keyof typeof TABLE_RENDERERS | 'json' | 'csv';
}

/** One answer in each of the shapes that the formats need. */
export interface Answer {
  document: unknown;
  tables: readonly Table[];
  records: readonly Readonly<Record<string, unknown>>[];
}

export function addFormatOptions(command: Command): Command {
  const format = new Option('--format <format>', 'how to print the answer').default('table').conflicts('json');
  return addJsonOption(command.addOption(format.choices([...Object.keys(TABLE_RENDERERS), 'csv', 'json'])));
}

export function printAnswer({ format, json }: FormatOptions, { document, tables, records }: Answer): void {
  if (json || format === 'json') printResult({ json: true }, document, () => '');
  else printResult({}, null, () => (format === 'csv' ? renderCsv(records) : renderTables(tables, format)));
}
