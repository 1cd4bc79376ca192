function csvCell(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  // A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One line for each record, with numbers at full precision and nothing for what was not measured. */
export function renderCsv(records: readonly Readonly<Record<string, unknown>>[]): string {
  const columns = [...new Set(records.flatMap(Object.keys))];
  const rows = [columns, ...records.map((record) => columns.map((column) => record[column]))];
  return rows.map((row) => row.map(csvCell).join(',')).join('\n');
}
