import fs from 'node:fs';
import path from 'node:path';

const STAMP_FORMAT = 1;

/** What an earlier run found out. A stamp can be made again, so a damaged one or another format counts as none. */
export function readStamp<Value>(file: string): Value | undefined {
  try {
    const { schema, value } = JSON.parse(fs.readFileSync(file, 'utf8'));
    return schema === STAMP_FORMAT ? value : undefined;
  } catch {
    return undefined;
  }
}

export function writeStamp(file: string, value: unknown): void {
  const partial = `${file}.${process.pid}`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(partial, `${JSON.stringify({ schema: STAMP_FORMAT, value })}\n`);
  fs.renameSync(partial, file);
}

/** For a stamp that only saves time: a read-only OPSC_HOME, shared by a group, works without it. */
export function tryWriteStamp(file: string, value: unknown): void {
  try {
    writeStamp(file, value);
  } catch {}
}
