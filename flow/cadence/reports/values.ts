import { ReportFault } from './report.js';

const NUMBER: RegExp = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const EXPONENTS: Readonly<Record<string, number>> = { '': 0, m: -3, u: -6, µ: -6, n: -9, p: -12, f: -15 };

export const AREA_ASSUMPTION: string = 'The report prints no unit of area; µm² is assumed.';

export function isNumber(text: string): boolean {
  return NUMBER.test(text);
}

export function toNumber(text: string | undefined, what: string): number {
  if (text === undefined) throw new ReportFault(`${what} is missing`);
  if (!isNumber(text) || !Number.isFinite(Number(text))) throw new ReportFault(`${what} is "${text}", not a number`);
  return Number(text);
}

/** A slack printed as -0.000 is a violation too small for its digits, and counts as half of the last one. */
export function toSlack(text: string | undefined, what: string): number {
  const zeros = /^-0(?:\.(0*))?$/.exec(text ?? '');
  return zeros ? -0.5 / 10 ** (zeros[1]?.length ?? 0) : toNumber(text, what);
}

/** An area, a length or a power. */
export function toAmount(text: string | undefined, what: string): number {
  const value = toNumber(text, what);
  if (value < 0) throw new ReportFault(`${what} is negative (${text})`);
  return value;
}

export function toCount(text: string | undefined, what: string): number {
  const value = toAmount(text, what);
  if (!Number.isSafeInteger(value)) throw new ReportFault(`${what} is ${text}, not a whole number`);
  return value;
}

/** Moves the decimal point, so that no digit appears which the report did not print. */
function shifted(value: number, exponent: number): number {
  return Number((value * 10 ** exponent).toPrecision(15));
}

function exponentOf(unit: string, base: 'W' | 's'): number {
  const prefix = new RegExp(`^(?:1(?:\\.0+)?\\s*)?(.?)${base}$`, 'i').exec(unit.trim())?.[1];
  const exponent = prefix === undefined ? undefined : EXPONENTS[prefix.toLowerCase()];
  if (exponent === undefined) throw new ReportFault(`the unit "${unit}" is not known`);
  return exponent;
}

export function toWatts(value: number, unit: string): number {
  return shifted(value, exponentOf(unit, 'W'));
}

export function toNanoseconds(value: number, unit: string): number {
  return shifted(value, exponentOf(unit, 's') + 9);
}

/** The groups of the first line, from index `from` on, that matches. */
export function findLine(lines: readonly string[], pattern: RegExp, from: number = 0): string[] | undefined {
  for (let index = from; index < lines.length; index++) {
    const match = pattern.exec(lines[index]);
    if (match) return match.slice(1);
  }
  return undefined;
}

/** The groups of the nearest matching line above index `at`. */
export function findLineAbove(lines: readonly string[], pattern: RegExp, at: number): string[] | undefined {
  return findLine(lines.slice(0, at).reverse(), pattern);
}

/** Refuses printed parts that do not make their printed total: the sign of a damaged or misread table. */
export function checkSum(parts: readonly number[], total: number, what: string, rounding: number = 0): void {
  const sum = parts.reduce((a, b) => a + b, 0);
  if (Math.abs(sum - total) > 0.002 * Math.abs(total) + rounding) {
    throw new ReportFault(`the parts of ${what} add up to ${Number(sum.toPrecision(8))}, but its total is ${total}`);
  }
}
