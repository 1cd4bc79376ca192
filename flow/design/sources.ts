/** A user's Verilog files as the self-contained sources of a design. */
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../errors.js';
import { readText } from '../text/read-text.js';
import type { Design } from './design.js';

const SOURCE_LIMIT_MB = 256;
/** For one listed file. Headers that include each other multiply, whatever guards they have. */
const INCLUSION_LIMIT = 2000;
/** The names that synthesis reads. */
const VERILOG = /\.s?v$/i;
export const COMMENT_OR_STRING = /"(?:\\.|[^"\\\n])*"|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const INCLUDE = new RegExp(`\`include\\s*"([^"\\n]+)"|${COMMENT_OR_STRING.source}`, 'g');

interface Source {
  text: string;
  /** The files that went into the text, beside its own. */
  included: string[];
}

/** A file's name as any tool's script can hold it. */
function plainName(file: string): string {
  return path.basename(file, '.gz').replace(/^\W|[^\w.-]/g, '_');
}

/** Included files become part of the text, so that the cache sees them and the sources can be moved. */
function readSource(listed: string, folders: readonly string[]): Source {
  const included: string[] = [];
  const expand = (file: string, open: readonly string[]): string => {
    const own = readText(file, SOURCE_LIMIT_MB);
    return own.replace(INCLUDE, (text: string, name: string | undefined, at: number) => {
      if (name === undefined) return text;
      const places = [path.dirname(file), ...folders].map((folder) => path.resolve(folder, name));
      const found = places.find((place) => fs.existsSync(place));
      // It may stand in an `ifdef that is off; if not, synthesis names it.
      if (!found) return text;
      if (open.includes(found)) return '';
      if (included.push(found) > INCLUSION_LIMIT) {
        throw new InputError(`rtl.files: ${listed} includes files more than the limit of ${INCLUSION_LIMIT} times.`);
      }
      // The directives keep the file and line of a tool's message true.
      const line = own.slice(0, at + text.length).split('\n').length;
      const [enter, leave] = [`\`line 1 "${plainName(found)}" 1`, `\`line ${line} "${plainName(file)}" 2`];
      return ['', enter, expand(found, [...open, found]), leave, ''].join('\n');
    });
  };
  return { text: expand(listed, [listed]), included };
}

/** The text of each file by a name of its own, and every file that they include. */
export function readSources(files: readonly string[]): { sources: Design['sources']; included: string[] } {
  const vhdl = files.find((file) => /\.vhdl?$/i.test(plainName(file)));
  if (vhdl) throw new InputError(`rtl.files: ${vhdl} is VHDL; only Verilog and SystemVerilog are read.`);
  const folders = [...new Set(files.map((file) => path.dirname(file)))];
  const read = [...new Set(files)].map((file) => ({ file, ...readSource(file, folders) }));
  const included = new Set(read.flatMap((source) => source.included));
  const sources = new Map<string, string>();
  for (const { file, text } of read) {
    let name = plainName(file);
    // A header that is included may be a fragment, which cannot be read alone.
    if (!VERILOG.test(name) && included.has(file)) continue;
    if (!VERILOG.test(name)) name += '.sv';
    while (sources.has(name)) name = `_${name}`;
    sources.set(name, text);
  }
  return { sources: Object.fromEntries(sources), included: [...included] };
}
