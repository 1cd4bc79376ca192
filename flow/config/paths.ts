import os from 'node:os';
import path from 'node:path';
import { z } from 'zod';
import { mapScalars, wordsOf, wrappedSchemas } from '../text/schema-walk.js';

/** A file or folder, typed relative to the file that names it and held as an absolute path. */
export const filePath = z.string().min(1).meta({ kind: 'path' });

/** A bare name, such as a program's or a technology's, or else a path as for `filePath`. */
export const nameOrPath = z.string().min(1).meta({ kind: 'name or path' });

/** One word with a meaning of its own, or else a path as for `filePath`. */
export function wordOrPath(word: string): z.ZodType<string, string> {
  return z.union([z.literal(word), z.string().min(1)]).meta({ kind: 'path' });
}

function isPath(value: string, schema: z.ZodType): boolean {
  if (wordsOf(schema).includes(value)) return false;
  const kinds = wrappedSchemas(schema).map((each) => each.meta()?.kind);
  return kinds.includes('path') || (kinds.includes('name or path') && /[\\/]|\.ya?ml$/i.test(value));
}

/** A copy of settings with every path passed through `convert`. */
export function mapPaths(schema: z.ZodType, settings: unknown, convert: (file: string) => string): unknown {
  return mapScalars(schema, settings, (value, field) =>
    typeof value === 'string' && value !== '' && isPath(value, field) ? convert(value) : value,
  );
}

export function resolvePath(folder: string, file: string): string {
  return path.resolve(folder, file.replace(/^~(?=\/|$)/, os.homedir));
}
