/** Reads a user's frozen set, and recognises the conventions that would otherwise give a poor code in silence. */
import { DesignError } from '../errors.js';
import { bitReverse, checkDimensions, MAX_N } from './code.js';
import { isTitle, rowsOf, wholeNumber } from './number-rows.js';
import type { PolarCode } from './types.js';

type Size = Pick<PolarCode, 'n' | 'k'>;

interface Field {
  text: string;
  /** File and line. */
  where: string;
}

interface Entry {
  index: number;
  where: string;
}

/** An AFF3CT file opens with N, the channel's name and the noise level. */
const PC_HEADER_FIELDS = 3;
const CHANNEL = /^(awgn|bec|bsc)$/i;

function dataFields(text: string, file: string): Field[] {
  const fields: Field[] = [];
  for (const row of rowsOf(text)) {
    if (fields.length === 0 && isTitle(row)) continue;
    if (fields.length + row.fields.length > MAX_N + PC_HEADER_FIELDS) {
      throw new DesignError(`${file}:${row.line}: there are more indices than the longest code has (${MAX_N}).`);
    }
    for (const field of row.fields) fields.push({ text: field, where: `${file}:${row.line}` });
  }
  return fields;
}

function toEntry({ text, where }: Field): Entry {
  return { index: wholeNumber(text, where, 'an index'), where };
}

function checkEntries(entries: Entry[], n: number): void {
  const seen = new Map<number, string>();
  for (const { index, where } of entries) {
    if (index < 0) throw new DesignError(`${where}: index ${index} is negative.`);
    if (index >= n) {
      throw new DesignError(`${where}: index ${index} is outside 0…${n - 1}. Is the file for a larger N than ${n}?`);
    }
    const first = seen.get(index);
    if (first) throw new DesignError(`${where}: index ${index} is a duplicate; it is first listed at ${first}.`);
    seen.set(index, where);
  }
}

/** How often a frozen index has an unfrozen one among `worse(index)`, which are less reliable on every channel. */
function disorder(frozen: number[], worse: (index: number) => number[]): number {
  const isFrozen = new Set(frozen);
  return frozen.flatMap(worse).filter((index) => !isFrozen.has(index)).length;
}

function setBits(index: number): number[] {
  return Array.from({ length: Math.log2(MAX_N) + 1 }, (_, place) => 1 << place).filter((bit) => index & bit);
}

function withOneBitCleared(index: number): number[] {
  return setBits(index).map((bit) => index - bit);
}

/** The indices with one bit cleared, or moved one place down. */
function lessReliable(index: number): number[] {
  const lowered = setBits(index)
    .filter((bit) => bit > 1 && !(index & (bit >> 1)))
    .map((bit) => index - (bit >> 1));
  return [...withOneBitCleared(index), ...lowered];
}

function countedFromOne(file: string): DesignError {
  return new DesignError(`${file}: the indices seem to be counted from 1. Count from 0: subtract 1 from each.`);
}

/** The frozen part of an order of all N indices, which may start from either end. */
function fromOrder(entries: Entry[], { n, k }: Size, file: string): number[] {
  const order = entries.map((entry) => entry.index);
  if (order.includes(n) && !order.includes(0)) throw countedFromOne(file);
  checkEntries(entries, n);
  if (order.length < n) {
    const listed = new Set(order);
    const missing = Array.from({ length: n }).findIndex((_, index) => !listed.has(index));
    throw new DesignError(
      `${file}: the reliability order has a gap: it lists ${order.length} of ${n} indices, and ${missing} is missing.`,
    );
  }
  return order.indexOf(0) < order.indexOf(n - 1) ? order.slice(0, n - k) : order.slice(k);
}

function fromList(entries: Entry[], { n, k }: Size, file: string): number[] {
  const frozen = entries.map((entry) => entry.index);
  if (frozen.length > 0 && frozen.every((index) => index > 0 && index <= n)) {
    const shifted = frozen.map((index) => index - 1);
    if (frozen.includes(1) && disorder(shifted, withOneBitCleared) === 0) throw countedFromOne(file);
    if (frozen.length === k && frozen.some((index) => index >= n - 1)) {
      throw new DesignError(`${file}: these seem to be the ${k} information indices. List the ${n - k} frozen ones.`);
    }
  }
  checkEntries(entries, n);
  if (frozen.length !== n - k) {
    throw new DesignError(
      `${file}: a (${n},${k}) code has ${n - k} frozen indices, but the file lists ${frozen.length}. ` +
        'Look for a missing or extra index, or set design.n and design.k to the code that the file is for.',
    );
  }
  return frozen;
}

function frozenIndices(fields: Field[], size: Size, file: string): number[] {
  const [first, second] = fields;
  if (fields.length > PC_HEADER_FIELDS && CHANNEL.test(second.text)) {
    const { index: n } = toEntry(first);
    if (n !== size.n) throw new DesignError(`${first.where}: this order is for N = ${n}, but design.n is ${size.n}.`);
    return fromOrder(fields.slice(PC_HEADER_FIELDS).map(toEntry), size, file);
  }
  const entries = fields.map(toEntry);
  if (entries.length !== size.n) return fromList(entries, size, file);
  if (size.n > 2 && entries.every(({ index }) => index === 0 || index === 1)) {
    throw new DesignError(`${file}: this is a mask of ${size.n} flags. List the frozen indices instead, from 0.`);
  }
  return fromOrder(entries, size, file);
}

/** The frozen indices, ascending, from a list of them or from a reliability order (AFF3CT `.pc`, or a bare one). */
export function parseFrozenSet(text: string, size: Size, file: string): number[] {
  checkDimensions(size.n, size.k);
  const frozen = frozenIndices(dataFields(text, file), size, file);
  const reversed = frozen.map((index) => bitReverse(index, size.n));
  // A set from any construction has next to no disorder, and its mirror image has plenty.
  if (4 * disorder(reversed, lessReliable) < disorder(frozen, lessReliable)) {
    throw new DesignError(
      `${file}: the indices seem to be in bit-reversed order. Give them in natural order, in which the first half ` +
        `of the indices is decoded first: reverse the ${Math.log2(size.n)} binary digits of each.`,
    );
  }
  return frozen.sort((a, b) => a - b);
}
