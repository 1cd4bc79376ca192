import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { z } from 'zod';
import { FormatError, parseStored } from '../../signoff/parse-stored.js';
import { InputError, ToolError } from '../errors.js';
import { readText } from '../text/read-text.js';

/** A reader sees the old content or the new, never a part, even if the disk fills or the process is killed. */
export function writeAtomic(file: string, content: string | Buffer): void {
  const partial = path.join(path.dirname(file), `.${randomUUID()}.partial`);
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(partial, content, { flush: true });
    fs.renameSync(partial, file);
  } catch (error) {
    if (fs.existsSync(partial)) fs.rmSync(partial);
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOSPC' || code === 'EDQUOT') throw new ToolError(`Cannot write ${file}: the disk is full.`, 'disk');
    const reason = code === 'EISDIR' ? 'it is a folder' : message.replace(/^\w+: |, \w+ '.*$/g, '');
    throw new InputError(`Cannot write ${file}: ${reason}.`);
  }
}

export function writeJson(file: string, data: unknown): void {
  writeAtomic(file, `${JSON.stringify(data, null, 2)}\n`);
}

/** Reads a versioned JSON file. A damaged or newer one is an InputError that names it. */
export function readStored<Schema extends z.ZodType>(file: string, schema: Schema, version: number): z.output<Schema> {
  try {
    return parseStored(readText(file), schema, version);
  } catch (error) {
    throw error instanceof FormatError ? new InputError(`${file} ${error.message}.`) : error;
  }
}

/** Makes `read` give its earlier answer for a file that has not changed. Only for files that are few. */
export function remembering<Value>(read: (file: string) => Value): (file: string) => Value {
  const known = new Map<string, { stamp: string; value: Value }>();
  return (file) => {
    const stat = fs.statSync(file, { throwIfNoEntry: false });
    const stamp = [stat?.ino, stat?.size, stat?.ctimeMs].join();
    const earlier = known.get(file);
    const value = earlier?.stamp === stamp ? earlier.value : read(file);
    known.set(file, { stamp, value });
    return value;
  };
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

/** The names in a folder, sorted; none if there is no such folder. */
export function namesIn(folder: string): string[] {
  return fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(folder).sort() : [];
}
