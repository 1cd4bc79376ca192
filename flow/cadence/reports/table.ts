import { ReportFault } from './report.js';
import { isNumber } from './values.js';

/** A table whose columns are set apart by spaces only. */
export interface Table {
  /** The headings of the columns that hold numbers: in lower case, with all their lines joined. */
  headings: string[];
  rows: Row[];
}

export interface Row {
  /** The words before the first number. */
  name: string;
  values: string[];
}

interface Phrase {
  text: string;
  start: number;
  end: number;
}

/** One word, or two that always belong together, with any unit or per-cent sign that follows. */
const PHRASE: RegExp =
  /(?:(?:cell|inst|net|total|hinst|module|path|clock|timing)[ -](?:count|area|name|slack|gate|point)\b|\S+)(?: \(\S+\)| %)?/gi;
const TEXT_COLUMN: RegExp =
  /^(instance|module( name)?|hinst name|gate|type|library|domain|category|(cost )?group|(analysis )?view|mode|wireload)$/;

export function isRule(line: string): boolean {
  return /^[#\s]*-{4,}\s*$/.test(line);
}

function phrasesOf(line: string): Phrase[] {
  return [...line.matchAll(PHRASE)].map((match) => ({
    text: match[0].toLowerCase().replaceAll('-', ' '),
    start: match.index,
    end: match.index + match[0].length,
  }));
}

/** The headings of all columns. Words on the other lines join the heading that they stand over or under. */
export function headingsOf(lines: readonly string[]): string[] {
  const phrases = lines.map(phrasesOf);
  const columns = phrases.reduce((fullest, line) => (line.length >= fullest.length ? line : fullest), []);
  return columns.map((column) =>
    phrases
      .flatMap((line) => line.filter((phrase) => phrase.start < column.end && phrase.end > column.start))
      .map((phrase) => phrase.text)
      .join(' '),
  );
}

function rowOf(line: string): Row {
  const words = line.trim().split(/\s+/);
  const isValue = (word: string, index: number): boolean => index > 0 && isNumber(word.replace(/%$/, ''));
  const first = words.findIndex(isValue);
  return {
    name: words.slice(0, first < 0 ? undefined : first).join(' '),
    values: words.filter(isValue).map((word) => word.replace(/%$/, '')),
  };
}

/** Reads the table that has the line `at` among its heading lines, up to the next blank line. */
export function readTable(lines: readonly string[], at: number): Table {
  const isHeading = (line: string | undefined): boolean => !!line?.trim() && !isRule(line) && !/[:=]/.test(line);
  const first = isHeading(lines[at - 1]) ? at - 1 : at;
  const rule = isRule(lines[at + 1] ?? '') ? at + 1 : at + 2;
  if (!isRule(lines[rule] ?? '')) throw new ReportFault(`the table under "${lines[at].trim()}" has no rows`);
  const rows: Row[] = [];
  for (let index = rule + 1; lines[index]?.trim(); index++) {
    if (!isRule(lines[index])) rows.push(rowOf(lines[index]));
  }
  return { headings: headingsOf(lines.slice(first, rule)).filter((heading) => !TEXT_COLUMN.test(heading)), rows };
}

export function findHeading(table: Table, pattern: RegExp): string | undefined {
  return table.headings.find((heading) => pattern.test(heading));
}

export function findRow(table: Table, pattern: RegExp): Row | undefined {
  return table.rows.find((row) => pattern.test(row.name));
}

/** The text under a heading. A row that does not fill every column is refused, since its numbers could be misplaced. */
export function cellOf(table: Table, row: Row, heading: RegExp): string | undefined {
  if (row.values.length !== table.headings.length) {
    throw new ReportFault(
      `the row "${row.name}" has ${row.values.length} numbers for the ${table.headings.length} columns ${table.headings.join(', ')}`,
    );
  }
  return row.values[table.headings.findIndex((text) => heading.test(text))];
}

/** The cells of a line of a table that is drawn with bars. */
export function barCells(line: string): string[] {
  return line
    .split('|')
    .slice(1, -1)
    .map((cell) => cell.trim());
}
