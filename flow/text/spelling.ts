import type { z } from 'zod';
import { accepts, childSchema, fieldsOf, isMapping, wordsOf } from './schema-walk.js';

const TRUTHS: ReadonlyMap<string, boolean> = new Map([
  ['true', true],
  ['yes', true],
  ['on', true],
  ['false', false],
  ['no', false],
  ['off', false],
]);

/** Spellings that differ only in letter case or word separators fold to the same text. */
export function fold(word: string): string {
  return word.toLowerCase().replace(/[-_\s]/g, '');
}

function respellWord(word: string, choices: readonly string[]): string | undefined {
  return choices.includes(word) ? word : choices.find((choice) => fold(choice) === fold(word));
}

function respellScalar(schema: z.ZodType, value: unknown): unknown {
  if (typeof value !== 'string') return value;
  const word = respellWord(value, wordsOf(schema));
  if (word !== undefined) return word;
  if (accepts(schema, 'string')) return value;
  if (accepts(schema, 'boolean') && TRUTHS.has(fold(value))) return TRUTHS.get(fold(value));
  if (accepts(schema, 'number', 'literal') && /^\s*-?\d+(\.\d+)?\s*$/.test(value)) return Number(value);
  return value;
}

/**
 * Rewrites what can mean only one thing in the schema's own spelling: `Design_Sigma`, `PAPER`, `yes`, a quoted number.
 * Anything else is left for the schema to refuse.
 */
export function respell(schema: z.ZodType | undefined, value: unknown): unknown {
  if (!schema) return value;
  if (Array.isArray(value)) return value.map((item, index) => respell(childSchema(schema, index), item));
  if (!isMapping(value)) return respellScalar(schema, value);
  const fields = fieldsOf(schema);
  const entries = new Map<string, unknown>();
  for (const [typed, item] of Object.entries(value)) {
    const known = respellWord(typed, Object.keys(fields));
    // A second spelling of one key stays as typed, and so is refused rather than dropped.
    const key = known && !entries.has(known) && !Object.hasOwn(value, known) ? known : typed;
    entries.set(key, respell(childSchema(schema, key), item));
  }
  return Object.fromEntries(entries);
}

/** Leaves out each section or list whose entries are all commented out. A single value left blank stays, to be refused. */
export function withoutBlankSections(schema: z.ZodType | undefined, value: unknown): unknown {
  if (!schema) return value;
  if (Array.isArray(value)) return value.map((item, index) => withoutBlankSections(childSchema(schema, index), item));
  if (!isMapping(value)) return value;
  const entries = Object.entries(value).flatMap(([key, item]) => {
    const field = childSchema(schema, key);
    const isBlank =
      item === null && field && accepts(field, 'object', 'record', 'array') && !field.safeParse(null).success;
    return isBlank ? [] : [[key, withoutBlankSections(field, item)]];
  });
  return Object.fromEntries(entries);
}
