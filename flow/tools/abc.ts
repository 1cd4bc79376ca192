import fs from 'node:fs';
import path from 'node:path';
import { findPrograms, isProgram } from '../install/programs.js';
import type { Tool } from './locate.js';

/** The ABC that comes with a Yosys, or else one on PATH. */
export function abcOf({ source, location }: Tool): string | null {
  const folders =
    source === 'wheel'
      ? [path.join(location, 'pyosys')]
      : findPrograms(location).flatMap((file) => [file, fs.realpathSync(file)].map((each) => path.dirname(each)));
  const own = folders.map((folder) => path.join(folder, 'yosys-abc')).find(isProgram);
  return own ?? ['yosys-abc', 'berkeley-abc'].flatMap(findPrograms)[0] ?? null;
}
