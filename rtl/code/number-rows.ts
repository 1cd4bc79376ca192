/** Reads rows of numbers from text, as editors, spreadsheets, NumPy and MATLAB write them. */
import { DesignError } from '../errors.js';

export interface Row {
  /** Counted from 1. */
  line: number;
  /** An empty cell between two others is kept, as an empty string. */
  fields: string[];
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** What was meant as a value, good or not: `(3)`, `3-`, `NaN`, or a spreadsheet's error. */
const VALUE = /^(\W*\d|[+-]?(nan|inf|infinity|true|false)$|#)/i;
/** A spreadsheet's error, such as `#N/A` or `#DIV/0!`, is a bad value and no comment. */
const COMMENT = /(^|\s)(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|```).*/s;
/** As in `frozen = [0, 1, 2]`. */
const ASSIGNMENT = /^\s*"?[a-z_]\w*"?\s*[=:]\s*(?=[[{])/i;
const WORDS: Readonly<Record<string, number>> = { true: 1, false: 0, inf: Number.POSITIVE_INFINITY };
const LONGEST_QUOTE = 24;

function splitFields(text: string): string[] {
  const cells = text
    .replace(COMMENT, '')
    .replace(/\.\.\.\s*$/, '')
    .replace(ASSIGNMENT, '')
    .replace(/[[\]{}"']/g, ' ')
    .replace(/[\u2212\u2013]/g, '-')
    .split(/[,;|]/)
    .map((cell) => cell.trim());
  const filled = cells.slice(cells.findIndex(Boolean), cells.findLastIndex(Boolean) + 1);
  return filled.flatMap((cell) => cell.split(/\s+/));
}

/** The lines that hold anything but comments, brackets and separators. */
export function* rowsOf(text: string): Generator<Row> {
  let line = 0;
  for (const [, content] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    const fields = splitFields(content);
    if (fields.length > 0) yield { line, fields };
  }
}

export function isValue(field: string): boolean {
  return VALUE.test(field);
}

/** Whether a row above the data is a title or column names: it starts with a word, and is at least half words. */
export function isTitle({ fields }: Row): boolean {
  const filled = fields.filter(Boolean);
  return !isValue(filled[0]) && 2 * filled.filter(isValue).length <= filled.length;
}

/** To follow a count that is wrong: a damaged first value looks like a title. */
export function headingRemark(line: number): string {
  return line > 0 ? ` Line ${line} was skipped as a heading.` : '';
}

/** The value of a field such as `3`, `+3`, `3.000e+00`, `-Inf` or `True`, or else NaN. `-0` keeps its sign. */
export function numberOf(field: string): number {
  if (NUMBER.test(field)) return Number(field);
  const [, sign, word = ''] = /^([+-]?)(true|false|inf)(?:inity)?$/i.exec(field) ?? [];
  return (sign === '-' ? -1 : 1) * (WORDS[word.toLowerCase()] ?? Number.NaN);
}

export function isNumber(field: string): boolean {
  return !Number.isNaN(numberOf(field));
}

function refuse(field: string, where: string, what: string, kind: string): never {
  if (field === '') throw new DesignError(`${where}: there is an empty cell where ${what} should be.`);
  const shown = field.length > LONGEST_QUOTE ? `${field.slice(0, LONGEST_QUOTE)}…` : field;
  throw new DesignError(`${where}: ${what} must be ${kind}, not ${JSON.stringify(shown)}.`);
}

/** `what` names the field in the error. */
export function realNumber(field: string, where: string, what: string): number {
  const value = numberOf(field);
  return Number.isNaN(value) ? refuse(field, where, what, 'a number') : value;
}

export function wholeNumber(field: string, where: string, what: string): number {
  const value = numberOf(field);
  return Number.isInteger(value) ? value : refuse(field, where, what, 'a whole number');
}
