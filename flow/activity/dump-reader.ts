/** Opens a dump of any format. FST becomes VCD, through the pinned wheel of Wellen. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { InputError, ToolError } from '../errors.js';
import { readGhw } from '../formats/ghw/read.js';
import { RECORDING_LIMIT_MB } from '../formats/tokens.js';
import { type Dump, readVcd } from '../formats/vcd.js';
import { findPython, ISOLATED } from '../install/python.js';
import { installWheel } from '../install/wheels.js';
import { readUnzipped } from '../text/read-text.js';

const CONVERTER: string = fileURLToPath(new URL('../formats/wellen_to_vcd.py', import.meta.url));

export interface DumpReader {
  isBinary: boolean;
  /** What reading it depends on, for the cache. */
  files: Record<string, string>;
  read(): Dump;
}

function converted(python: string, wheel: string, file: string, codes: Iterable<string>): Dump {
  const args = [...ISOLATED.filter((flag) => flag !== '-u'), CONVERTER, wheel, file];
  const { stdout, stderr, status, error } = spawnSync(python, args, {
    input: [...codes].join('\n'),
    encoding: 'utf8',
    maxBuffer: RECORDING_LIMIT_MB * 2 ** 20,
  });
  if (status === 0) return readVcd(file, stdout);
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOBUFS') {
    throw new InputError(`The ports in ${file} hold more than the limit of ${RECORDING_LIMIT_MB} MB as VCD.`);
  }
  const cause = /^error: (.*)/m.exec(stderr)?.[1];
  if (cause) throw new InputError(`${file} is cut short, damaged or of a kind that cannot be read: ${cause}`);
  throw new ToolError(`Wellen failed on ${file}: ${error?.message ?? stderr.trim().split('\n').at(-1)}`);
}

export async function dumpReader(file: string, namedPython?: string): Promise<DumpReader> {
  if (/\.ghw$/i.test(file)) {
    return { isBinary: true, files: {}, read: () => readGhw(file, readUnzipped(file, RECORDING_LIMIT_MB)) };
  }
  if (!/\.fst$/i.test(file)) return { isBinary: false, files: {}, read: () => readVcd(file) };
  if (!fs.existsSync(file)) throw new InputError(`Cannot read ${file}: there is no such file.`);
  const python = await findPython(namedPython);
  const wheel = await installWheel('wellen', python, () => {});
  const read = (): Dump => {
    const header = converted(python.file, wheel, file, []);
    const all = (): Set<string> => new Set([...header.scopes.values()].flat().map(({ code }) => code));
    let last: { codes: ReadonlySet<string>; body: Dump } | undefined;
    const steps: Dump['steps'] = (codes = all()) => {
      if (last?.codes !== codes) last = { codes, body: converted(python.file, wheel, file, codes) };
      return last.body.steps(codes);
    };
    return { ...header, steps };
  };
  return { isBinary: true, files: { 'the reader of FST': CONVERTER }, read };
}
