/** A user's Verilog files as the self-contained sources of a design. */
import fs from 'node:fs';
import path from 'node:path';
import type { Config } from '../config/schema.js';
import { InputError } from '../errors.js';
import { readText } from '../text/read-text.js';
import type { Design } from './design.js';
import { type FileList, readFileList } from './file-list.js';
import { withParameters } from './parameters.js';
import { TABLE, tableNaming, withTables } from './tables.js';
import { blanked, COMMENT_OR_STRING } from './verilog-text.js';
import { isFile } from './wildcards.js';

const SOURCE_LIMIT_MB = 256;
/** For one listed file. Headers that include each other multiply, whatever guards they have. */
const INCLUSION_LIMIT = 2000;
/** The names that synthesis reads. */
const VERILOG = /\.s?v$/i;
const DEFINES = 'opsc_defines.sv';
const INCLUDE = new RegExp(`\`include\\s*"([^"\\n]+)"|${COMMENT_OR_STRING.source}`, 'g');

type SourceOptions = Pick<NonNullable<Config['rtl']>, 'includeDirs' | 'defines' | 'parameters'> & { top?: string };

export interface Sources {
  sources: Design['sources'];
  /** Every file that was read: sources, lists, includes and tables. */
  included: string[];
  /** The folders in which a new file could become a source. */
  searched: string[];
  warnings: string[];
}

interface Source {
  file: string;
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
      const found = places.find(isFile);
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
  return { file: listed, text: expand(listed, [listed]), included };
}

function refuseVhdl(files: readonly string[]): void {
  const vhdl = files.find((file) => /\.vhdl?$/i.test(plainName(file)));
  if (!vhdl) return;
  throw new InputError(
    `rtl.files: ${vhdl} is VHDL; only Verilog and SystemVerilog are read. Convert the design with GHDL, as in ` +
      '"ghdl synth --std=08 --out=verilog FILES -e TOP > top.v", and list top.v.',
  );
}

/** Macros as a source that is read first, which every tool takes alike. Those of the settings win over a list's. */
function definesText(listed: readonly string[], given: SourceOptions['defines'] = []): string {
  const split = (text: string): [string, string] => [text.split('=')[0], text.match(/=(.*)/)?.[1] ?? '1'];
  const own = Array.isArray(given) ? given.map(split) : Object.entries(given);
  return [...new Map<string, unknown>([...listed.map(split), ...own])]
    .filter(([, value]) => value !== false)
    .map(([name, value]) => `\`define ${name} ${value === true || value === null ? 1 : value}\n`)
    .join('');
}

/** Adds the files of a list's `-y` folders that are named after a word of the sources, as a module's file is. */
function withLibraries(read: Source[], list: FileList, folders: readonly string[]): Source[] {
  if (list.libraryDirs.length === 0) return read;
  const endings = list.libraryEndings.length > 0 ? list.libraryEndings : ['.v', '.sv'];
  const defined = (text: string): string[] => [...text.matchAll(/\bmodule\s+([\w$]+)/g)].map(([, name]) => name);
  const seen = new Set(read.flatMap(({ text }) => defined(blanked(text))));
  const all = [...read];
  for (const { text } of all) {
    for (const word of blanked(text).match(/[A-Za-z_][\w$]*/g) ?? []) {
      if (seen.has(word)) continue;
      seen.add(word);
      const file = list.libraryDirs.flatMap((dir) => endings.map((end) => path.join(dir, word + end))).find(isFile);
      if (file && !all.some((source) => source.file === file)) all.push(readSource(file, folders));
    }
  }
  return all;
}

/** The listed order, except that a package is moved up to before the first file that uses it. */
function packagesFirst(read: readonly Source[]): Source[] {
  const code = new Map(read.map((source) => [source, blanked(source.text)]));
  const names = (source: Source, pattern: RegExp): string[] =>
    [...(code.get(source) as string).matchAll(pattern)].map(([, name]) => name);
  const homes = new Map(
    read.toReversed().flatMap((source) => names(source, /\bpackage\s+([\w$]+)\s*;/g).map((name) => [name, source])),
  );
  const ordered = new Set<Source>();
  const visit = (source: Source | undefined, open: readonly Source[]): void => {
    if (!source || ordered.has(source) || open.includes(source)) return;
    for (const name of new Set(names(source, /\b([\w$]+)\s*::/g))) visit(homes.get(name), [...open, source]);
    ordered.add(source);
  };
  for (const source of read) visit(source, []);
  return [...ordered];
}

function withTopParameters(read: readonly Source[], { top = '', parameters = {} }: SourceOptions): Source[] {
  const texts = withParameters(Object.fromEntries(read.map(({ text }, at) => [`${at}.v`, text])), top, parameters);
  return read.map((source, at) => ({ ...source, text: texts[`${at}.v`] }));
}

/** The text of each file by a name of its own, with the macros before them and the tables that they load. */
export function readSources(files: readonly string[], options: SourceOptions = {}): Sources {
  const list = readFileList(files);
  refuseVhdl(list.files);
  const absent = options.includeDirs?.find((dir) => !fs.statSync(dir, { throwIfNoEntry: false })?.isDirectory());
  if (absent) throw new InputError(`rtl.includeDirs: there is no folder ${absent}.`);
  const beside = [...list.files, ...list.lists].map((file) => path.dirname(file));
  const folders = [...new Set([...(options.includeDirs ?? []), ...list.includeDirs, ...beside])];
  const listed = list.files.map((file) => readSource(file, folders));
  const defines = definesText(list.defines, options.defines);
  const naming = tableNaming(listed.map(({ text }) => text));
  const isTable = ({ file, text }: Source): boolean => TABLE.test(plainName(file)) && !/[`;]/.test(blanked(text));
  const read = packagesFirst(
    withLibraries(
      listed.filter((source) => !isTable(source)),
      list,
      folders,
    ),
  );
  const included = new Set(read.flatMap((source) => source.included));

  const sources = new Map<string, string>();
  const add = (wanted: string, text: string): string => {
    let name = wanted;
    while (sources.has(name)) name = `_${name}`;
    sources.set(name, text);
    return name;
  };
  const tables = new Map<string, string>();
  const carry = (table: string): string => {
    const name = plainName(table).replace(VERILOG, '$&.mem');
    if (!tables.has(table)) tables.set(table, add(name, readText(table, SOURCE_LIMIT_MB)));
    return tables.get(table) as string;
  };
  const anyString = naming === 'indirect' || naming === 'computed';
  const loading = (text: string, file: string): string =>
    anyString || text.includes('$readmem') ? withTables(text, file, folders, anyString, carry) : text;
  for (const { file } of listed.filter(isTable)) carry(file);
  if (defines) add(DEFINES, loading(defines, list.files[0] ?? files[0]));
  for (const { file, text } of withTopParameters(read, options)) {
    const name = plainName(file);
    // A header that is included may be a fragment, which cannot be read alone.
    if (VERILOG.test(name)) add(name, loading(text, file));
    else if (!included.has(file)) add(`${name}.sv`, loading(text, file));
  }
  const untracked =
    'A $readmem call computes the name of its table. List such tables in rtl.files, or edits go unseen.';
  return {
    sources: Object.fromEntries(sources),
    included: [...new Set([...list.lists, ...read.map(({ file }) => file), ...included, ...tables.keys()])],
    searched: [...list.searched, ...list.libraryDirs],
    warnings: [...list.warnings, ...(naming === 'computed' && !listed.some(isTable) ? [untracked] : [])],
  };
}
