import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { createGunzip } from 'node:zlib';
import { ToolError } from '../errors.js';
import { capture, lastLines } from './programs.js';
import { ISOLATED, type Python } from './python.js';

const SCRIPT: string = fileURLToPath(new URL('unpack.py', import.meta.url));
const TIMEOUT_MS = 30 * 60_000;
const PACKED = /\.(gz|7z)$/i;

function failure(archive: string, cause: string): ToolError {
  const kind = /No space left|ENOSPC|quota/i.test(cause) ? 'disk' : 'failed';
  return new ToolError(`Cannot unpack ${path.basename(archive)}: ${cause}`, kind);
}

async function runScript(python: Python, format: string, archive: string, ...rest: string[]): Promise<void> {
  const { ok, text } = await capture(python.file, [...ISOLATED, SCRIPT, format, archive, ...rest], TIMEOUT_MS);
  if (!ok) throw failure(archive, lastLines(text, 1));
}

export function unpackWheel(python: Python, wheel: string, folder: string, members: string[] = []): Promise<void> {
  return runScript(python, 'wheel', wheel, folder, ...members);
}

/** A file's name once it is unpacked. */
export function plainName(file: string): string {
  return file.replace(PACKED, '');
}

/** Writes the content of a `.gz` or `.7z` file to `target`. */
export async function unpackFile(archive: string, target: string, python: () => Promise<Python>): Promise<void> {
  if (/\.7z$/i.test(archive)) return runScript(await python(), '7z', archive, target);
  try {
    await pipeline(fs.createReadStream(archive), createGunzip({ chunkSize: 1 << 20 }), fs.createWriteStream(target));
  } catch (error) {
    throw failure(archive, (error as Error).message);
  }
}
