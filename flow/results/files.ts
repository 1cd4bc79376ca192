import type { z } from 'zod';
import { FormatError, parseStored } from '../../signoff/parse-stored.js';
import { InputError } from '../errors.js';
import { readText } from '../text/read-text.js';

/** Reads a versioned JSON file. A damaged or newer one is an InputError that names it. */
export function readStored<Schema extends z.ZodType>(file: string, schema: Schema, version: number): z.output<Schema> {
  try {
    return parseStored(readText(file), schema, version);
  } catch (error) {
    throw error instanceof FormatError ? new InputError(`${file} ${error.message}.`) : error;
  }
}

/** Reads every file that can be read, and names each of the others in a warning. */
export function readEach<Value>(
  files: readonly string[],
  read: (file: string) => Value,
): { values: Value[]; warnings: string[] } {
  const warnings: string[] = [];
  const values = files.flatMap((file) => {
    try {
      return [read(file)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(`Skipped: ${error.message}`);
      return [];
    }
  });
  return { values, warnings };
}
