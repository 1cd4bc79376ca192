/** `rtl.files` with its wildcards and its simulators' `.f` lists written out. */
import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../errors.js';
import { readText } from '../text/read-text.js';
import { expandWildcard, isWildcard, upwards } from './wildcards.js';

export interface FileList {
  files: string[];
  includeDirs: string[];
  /** Each as `NAME` or `NAME=VALUE`. */
  defines: string[];
  /** Folders that hold a file for each module, named after it, and the endings of those files. */
  libraryDirs: string[];
  libraryEndings: string[];
  /** The lists that were read, and the folders that wildcards were matched in. */
  lists: string[];
  searched: string[];
  warnings: string[];
}

interface Word {
  text: string;
  /** As `file:line`. */
  place: string;
}

const LIST = /\.(f|vf|vc|flist|files)$/i;
/** Options that only concern a simulator: those that take a word after them, and those that do not. */
const IGNORED_WITH_WORD = /^--?(top|top-module|timescale|work|l|o|s)$/;
const IGNORED = /^(-{1,2}(sv|sverilog|v2k|full64|64bit|timescale=.*|W.*)|\+(v2k|systemverilogext\+.*|notimingchecks))$/;

function wordsOf(list: string): Word[] {
  // A comment starts a word, since a wildcard may hold `/*`.
  const text = readText(list).replace(/(?<!\S)(\/\/.*|#.*|\/\*(?!\*?\/\S)[\s\S]*?\*\/)/g, (found) =>
    found.replace(/[^\n]/g, ''),
  );
  return text.split('\n').flatMap((line, index) => {
    const place = `${list}:${index + 1}`;
    const words = line.replace(/\\$/, '').match(/(?:"[^"]*"|\S)+/g) ?? [];
    return words.map((word) => ({ text: word, place }));
  });
}

function pathIn({ text, place }: Word, list: string): string {
  const name = text
    .replaceAll('"', '')
    .replace(/\$(?:\{(\w+)\}|\((\w+)\)|(\w+))/g, (_, ...groups: (string | undefined)[]) => {
      const variable = groups.find((group) => group !== undefined) as string;
      const value = process.env[variable];
      if (value === undefined) throw new InputError(`${place}: the environment variable ${variable} is not set.`);
      return value;
    });
  const places = upwards(path.dirname(list)).map((folder) => path.resolve(folder, name));
  const found = places.find((each) => (isWildcard(each) ? expandWildcard(each).files.length > 0 : fs.existsSync(each)));
  return found ?? places[0];
}

function addFile(into: FileList, file: string, place: string, open: readonly string[]): void {
  if (isWildcard(file)) {
    const { files, folders } = expandWildcard(file);
    if (files.length === 0) throw new InputError(`${place}: no file matches ${file}.`);
    into.searched.push(...folders);
    for (const each of files) addFile(into, each, place, open);
  } else if (open.length > 0 && !fs.existsSync(file)) throw new InputError(`${place}: there is no file ${file}.`);
  else if (LIST.test(file)) addList(into, file, place, open);
  else into.files.push(file);
}

function addList(into: FileList, list: string, from: string, open: readonly string[]): void {
  if (open.includes(list)) throw new InputError(`${from}: ${list} is a list that includes itself.`);
  if (into.lists.includes(list)) return;
  into.lists.push(list);
  const inside = [...open, list];
  const words = wordsOf(list);
  for (let word = words.shift(); word; word = words.shift()) {
    const { text, place } = word;
    const next = (): Word => {
      if (words.length === 0) throw new InputError(`${place}: ${text} needs a value after it.`);
      return words.shift() as Word;
    };
    const attached = (): Word => (text.length > 2 ? { text: text.slice(2), place } : next());
    const [, option, values = ''] = /^\+(incdir|define|libext)\+(.*)$/.exec(text) ?? [];
    const parts = values.match(/(?:"[^"]*"|[^+])+/g) ?? [];
    if (option === 'incdir') into.includeDirs.push(...parts.map((part) => pathIn({ text: part, place }, list)));
    else if (option === 'define') into.defines.push(...parts);
    else if (option === 'libext') into.libraryEndings.push(...parts);
    else if (text === '-incdir') into.includeDirs.push(pathIn(next(), list));
    else if (text === '-define') into.defines.push(next().text);
    else if (text.startsWith('-I')) into.includeDirs.push(pathIn(attached(), list));
    else if (text.startsWith('-D')) into.defines.push(attached().text);
    else if (/^-[fF]$/.test(text)) addList(into, pathIn(next(), list), place, inside);
    else if (text === '-v') addFile(into, pathIn(next(), list), place, inside);
    else if (text === '-y') into.libraryDirs.push(pathIn(next(), list));
    else if (IGNORED_WITH_WORD.test(text)) next();
    else if (/^(-G|-pvalue\+|\+parameter\+)/.test(text)) {
      throw new InputError(`${place}: give ${text} in rtl.parameters instead.`);
    } else if (!/^[-+]/.test(text)) addFile(into, pathIn(word, list), place, inside);
    else if (!IGNORED.test(text)) into.warnings.push(`${path.basename(place)}: the option ${text} is ignored.`);
  }
}

export function readFileList(files: readonly string[]): FileList {
  const list: FileList = {
    files: [],
    includeDirs: [],
    defines: [],
    libraryDirs: [],
    libraryEndings: [],
    lists: [],
    searched: [],
    warnings: [],
  };
  for (const file of files) addFile(list, file, 'rtl.files', []);
  return { ...list, files: [...new Set(list.files)] };
}
