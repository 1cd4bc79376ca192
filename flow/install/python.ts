import { ToolError } from '../errors.js';
import { capture, captureOnce, findPrograms, isAtLeast, isProgram } from './programs.js';

const OLDEST = '3.10';
/** The newest for which every pinned wheel exists. */
export const NEWEST_PYTHON = '3.14';
const NAMES: readonly string[] = ['python3', 'python', ...[14, 13, 12, 11, 10].map((minor) => `python3.${minor}`)];

/** Ignores the user's packages and PYTHON* variables, and does not buffer output. */
export const ISOLATED: readonly string[] = ['-I', '-S', '-u', '-X', 'utf8'];

export interface Python {
  /** The interpreter itself, not a version manager's shim. */
  file: string;
  /** Such as `3.11`. */
  version: string;
  /** Such as `linux-x86_64`. */
  platform: string;
  /** Null without glibc. */
  glibc: string | null;
  hasPip: boolean;
}

const DESCRIBE = `
import importlib.util, json, platform, sys
libc, libc_version = platform.libc_ver()
print(json.dumps({
    "file": sys.executable,
    "version": "%d.%d" % sys.version_info[:2],
    "platform": sys.platform + "-" + platform.machine(),
    "glibc": libc_version if libc == "glibc" else None,
    "hasPip": bool(importlib.util.find_spec("pip")),
}))`;

async function describe(file: string, ask: typeof capture): Promise<Python | undefined> {
  const { ok, text } = await ask(file, ['-c', DESCRIBE]);
  const line = /^\{"file".*\}$/m.exec(text);
  return ok && line ? JSON.parse(line[0]) : undefined;
}

/** The first fitting Python on PATH, or the one named in the config. One with pip and a wheel of every tool wins. */
export async function findPython(named: string | undefined): Promise<Python> {
  const found: Python[] = [];
  for (const file of (named ? [named] : NAMES).flatMap(findPrograms)) {
    let python = await describe(file, captureOnce);
    // pip may have been added since, and the interpreter behind a shim removed.
    if (python && !(python.hasPip && isProgram(python.file))) python = await describe(file, capture);
    if (!python) continue;
    if (python.hasPip && isAtLeast(python.version, OLDEST) && isAtLeast(NEWEST_PYTHON, python.version)) return python;
    found.push(python);
  }
  const fitting = found.find(({ version }) => isAtLeast(version, OLDEST));
  if (fitting) return fitting;
  const seen = found.length > 0 ? `${found[0].file} is ${found[0].version}` : `${named ?? 'python3'} was not found`;
  throw new ToolError(`Python ${OLDEST} or newer is needed, but ${seen}. Install one, or set tools.python.`, 'missing');
}
