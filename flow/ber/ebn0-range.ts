import { HIGHEST_EBN0_DB, LOWEST_EBN0_DB } from '../../rtl/model/bound.js';
import { InputError } from '../errors.js';

const MOST_POINTS = 1000;
const DECIBELS = /^([+-]?(?:\d+\.?\d*|\.\d+))\s*(?:db)?$/i;

function refuse(text: string, why: string): never {
  throw new InputError(`--ebn0 ${text}: ${why}`);
}

function decibels(field: string, text: string): number {
  const match = DECIBELS.exec(field.trim());
  return match ? Number(match[1]) : refuse(text, `"${field}" is not a number. Write 4.5, 3,4,5 or 3:0.5:5.`);
}

function expand(part: string, text: string): number[] {
  const fields = part.split(':').map((field) => decibels(field, text));
  if (fields.length === 1) return fields;
  if (fields.length > 3) refuse(text, 'a range is START:STEP:END.');
  const [start, step, end] = fields.length === 3 ? fields : [fields[0], 1, fields[1]];
  if (step <= 0) refuse(text, 'the step, in START:STEP:END, must be above zero.');
  if (end < start) refuse(text, `the range ends at ${end} dB, below its start. The order is START:STEP:END.`);
  const count = Math.floor((end - start) / step + 1e-9) + 1;
  if (count > MOST_POINTS) refuse(text, `that is ${count} points, and the limit is ${MOST_POINTS}.`);
  return Array.from({ length: count }, (_, index) => start + index * step);
}

/** The distinct values, ascending, of a comma-separated list of values and START:STEP:END ranges, in dB. */
export function parseEbn0Range(text: string): number[] {
  // 3:0,5:5 would otherwise be read as two ranges.
  if (/(^|,)[^,:]*:[^,:]*,\d+:/.test(text)) refuse(text, 'write decimals with a point, as in 3:0.5:5.');
  const values = text.split(',').flatMap((part) => expand(part, text));
  const outside = values.find((value) => value < LOWEST_EBN0_DB || value > HIGHEST_EBN0_DB);
  if (outside !== undefined) refuse(text, `${outside} dB is outside ${LOWEST_EBN0_DB} to ${HIGHEST_EBN0_DB} dB.`);
  if (values.length > MOST_POINTS) refuse(text, `that is ${values.length} points, and the limit is ${MOST_POINTS}.`);
  return [...new Set(values.map((value) => Number(value.toFixed(6)) + 0))].sort((a, b) => a - b);
}
