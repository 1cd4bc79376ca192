/** C++ that ships with the flow is compiled on first use, and kept in OPSC_HOME. */
import fs from 'node:fs';
import path from 'node:path';
import { inHome } from '../install/home.js';
import { publish, withScratch } from '../install/scratch.js';
import { digestText } from '../runner/digest.js';
import { exec } from '../runner/exec.js';
import type { Command, StageContext } from '../runner/stage.js';
import type { Tool } from './locate.js';

export interface NativeBuild {
  file: string;
  /** Compiles the file unless it is there. */
  ensure(context: Pick<StageContext, 'dir' | 'signal' | 'progress'>): Promise<void>;
}

export function sourcesIn(folder: string): Record<string, string> {
  const names = fs.readdirSync(folder).filter((name) => /\.[ch]pp$/.test(name));
  return Object.fromEntries(names.sort().map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]));
}

/** Changes whenever a C++ source does. */
export function versionOfSources(...folders: string[]): string {
  return digestText(JSON.stringify(Object.assign({}, ...folders.map(sourcesIn)))).slice(0, 12);
}

export function compileCommand(cxx: Tool, args: readonly string[], log: string): Command {
  return { ...cxx.command(...args), tool: 'the C++ compiler', log };
}

/** `versions` names the sources, and whatever else the result depends on. */
export function nativeBuild(cxx: Tool, name: string, args: readonly string[], versions: string): NativeBuild {
  // Every copy of the flow shares the result, wherever it is installed.
  const flags = args.filter((arg) => !path.isAbsolute(arg));
  const key = digestText(JSON.stringify([versions, cxx.version, process.arch, flags])).slice(0, 16);
  const file = inHome('native', `${key}-${name}`);
  return {
    file,
    async ensure({ dir, signal, progress }): Promise<void> {
      if (fs.existsSync(file)) return;
      await withScratch(path.basename(file), progress, async (scratch) => {
        if (fs.existsSync(file)) return;
        progress(`compiling ${name}, which is needed only once`);
        const made = path.join(scratch, name);
        await exec(compileCommand(cxx, [...args, '-o', made], `${name}.log`), { dir, signal });
        publish(made, file);
      });
    },
  };
}
