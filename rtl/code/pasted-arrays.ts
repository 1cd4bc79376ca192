/** Finds the arrays of numbers in text that was copied from MATLAB, Python, C or JSON. */
import { isNumber, type Row, rowsOf } from './number-rows.js';

export interface PastedArray {
  /** What it is assigned to, if anything. */
  name?: string;
  line: number;
  rows: Row[];
  /** The number of values in each innermost array, or in each row of a MATLAB matrix. */
  lengths: number[];
}

const COMMENTS = /\/\*[\s\S]*?\*\/|\.\.\.(?![,.]).*|(?:\/\/|%|#(?!N\/A|[A-Z/0]+[!?])).*/g;
/** Not an index or a dimension, as in `q[16]`. */
const OPENING = /(?<![\w\]])\[|\{|(?<==[ \t]{0,8})\(/g;
/** The most text before an array that is searched for its name. */
const NAME_REACH = 100;
const NAME = /(\w+)["']?(?:\s*\[[^\]\n]*\])*\s*[=:][^=:\n]*\s*$/;
const HOLDS_NUMBER = /[[{(,\s][-+.]?\d|\bnan\b/i;
/** As in MATLAB's `[0 1 2] + 1`. */
const SHIFT = /^'?[ \t]*[+-][ \t]*1\b/;

/** The place after the bracket that closes the one at `start`, or 0. */
function endOf(text: string, start: number): number {
  for (let at = start, depth = 0; at < text.length; at++) {
    if ('[{('.includes(text[at])) depth++;
    else if (']})'.includes(text[at]) && --depth === 0) return at + 1;
    else if (text[at] === '=' || text[at] === ':') break;
  }
  return 0;
}

/** C's `0x1f`, `3u` and `0.5f`, NumPy's `np.int64(3)`, and tuples, as plain numbers. */
function plainNumbers(text: string): string {
  return text
    .replace(/\b(?:np|numpy)\.\w+\(/g, ' ')
    .replace(/\b0x([\da-f]+)[ul]*\b/gi, (_, digits) => String(Number.parseInt(digits, 16)))
    .replace(/(?<=[\d.])[ulf]+\b/gi, '')
    .replace(/[()\\]/g, ' ');
}

function lineEnds(text: string): number {
  return text.split('\n').length - 1;
}

function arrayOf(source: string, line: number, name: string | undefined): PastedArray | undefined {
  const text = plainNumbers(source);
  const rows = Array.from(rowsOf(text), (row) => ({ line: row.line + line - 1, fields: row.fields.filter(Boolean) }));
  const hasGap = /,[ \t]*,/.test(text);
  if (hasGap || rows.length === 0 || !rows.every(({ fields }) => fields.every(isNumber))) return undefined;
  const lengths = text.split(/[\]};]/).map((part) => part.match(/[^\s,[{"']+/g)?.length ?? 0);
  return { name, line, rows, lengths: lengths.filter(Boolean) };
}

/**
 * The arrays, in order. There are none if a line outside them is all numbers, since that line is then the data. With
 * `isAllData` there are none either if one is damaged, so that it is reported and not passed over as source code.
 */
export function pastedArrays(source: string, isAllData = false): PastedArray[] {
  if (!/[[{(]/.test(source)) return [];
  const text = source.replace(/\r\n?/g, '\n').replace(COMMENTS, (comment) => ` ${'\n'.repeat(lineEnds(comment))}`);
  const arrays: PastedArray[] = [];
  const outside: string[] = [];
  let [done, seen, line] = [0, 0, 1];
  for (const { index } of text.matchAll(OPENING)) {
    if (index < done) continue;
    line += lineEnds(text.slice(seen, index));
    seen = index;
    const end = endOf(text, index);
    const name = NAME.exec(text.slice(Math.max(done, index - NAME_REACH), index))?.[1];
    const array = end > 0 ? arrayOf(text.slice(index, end), line, name) : undefined;
    if (!array && isAllData && HOLDS_NUMBER.test(text.slice(index, end || index + NAME_REACH))) return [];
    if (end === 0 && !/[=:]/.test(text.slice(index))) break;
    if (!array) continue;
    arrays.push(array);
    outside.push(text.slice(done, index));
    done = end + (SHIFT.exec(text.slice(end, end + NAME_REACH))?.[0].length ?? 0);
  }
  const rest = rowsOf([...outside, text.slice(done)].join(' '));
  for (const { fields } of rest) if (fields.filter(Boolean).every(isNumber)) return [];
  return arrays;
}
