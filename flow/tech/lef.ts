import { readText } from '../text/read-text.js';

export interface LefLayer {
  /** `ROUTING`, `CUT` and so on. */
  type?: string;
  direction?: string;
}

export interface LefMacro {
  pins: string[];
  areaUm2?: number;
}

/** The names that LEF files define, each kind in the order of the files. */
export interface Lef {
  layers: Map<string, LefLayer>;
  sites: Set<string>;
  macros: Map<string, LefMacro>;
}

const LIMIT_MB = 500;
const TOKEN = /#.*|"[^"]*"|;|[^\s;]+/g;
/** Blocks that end with `END` and their name, and those that end with `END` and their keyword. */
const NAMED_BLOCKS: ReadonlySet<string> = new Set(['LAYER', 'SITE', 'MACRO', 'VIA', 'VIARULE', 'NONDEFAULTRULE']);
const KEYWORD_BLOCKS: ReadonlySet<string> = new Set(['UNITS', 'PROPERTYDEFINITIONS', 'SPACING']);

function wordsAfter(words: readonly string[], keyword: string, offset = 1): string[] {
  return words.flatMap((word, at) => (word.toUpperCase() === keyword ? (words[at + offset] ?? []) : []));
}

function define(lef: Lef, kind: string, name: string, body: readonly string[]): void {
  const value = (keyword: string, offset?: number): string | undefined => wordsAfter(body, keyword, offset)[0];
  if (kind === 'SITE') lef.sites.add(name);
  if (kind === 'LAYER') {
    lef.layers.set(name, { type: value('TYPE')?.toUpperCase(), direction: value('DIRECTION')?.toLowerCase() });
  }
  if (kind === 'MACRO') {
    const areaUm2 = Number(value('SIZE')) * Number(value('SIZE', 3));
    lef.macros.set(name, { pins: wordsAfter(body, 'PIN'), areaUm2: Number.isFinite(areaUm2) ? areaUm2 : undefined });
  }
}

/** Reads as much of LEF files as is needed to check a technology against them. The tools judge their syntax. */
export function readLef(files: readonly string[]): Lef {
  const lef: Lef = { layers: new Map(), sites: new Set(), macros: new Map() };
  for (const file of files) {
    const words = (readText(file, LIMIT_MB).match(TOKEN) ?? []).filter((word) => !word.startsWith('#'));
    for (let at = 0; at < words.length; at++) {
      const kind = words[at].toUpperCase();
      if (!NAMED_BLOCKS.has(kind) && !KEYWORD_BLOCKS.has(kind)) continue;
      const name = NAMED_BLOCKS.has(kind) ? words[at + 1] : words[at];
      const start = at + 2;
      while (at < words.length && !(words[at] === name && words[at - 1]?.toUpperCase() === 'END')) at++;
      if (at < words.length) define(lef, kind, name, words.slice(start, at));
    }
  }
  return lef;
}
