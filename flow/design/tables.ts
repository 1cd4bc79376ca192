/** The files that `$readmemh` and `$readmemb` load, which become sources of the design like its Verilog. */
import path from 'node:path';
import { blanked, COMMENT_OR_STRING } from './verilog-text.js';
import { isFile, upwards } from './wildcards.js';

/** Files that are tables when `rtl.files` lists them. */
export const TABLE = /\.(hex|mem|mif|dat|bin|txt|vmem|rom|coe)$/i;

const CALL = /\$readmem[hb]\s*\(\s*/g;

/** How the names of the tables are given: all as plain strings, some through a parameter or macro, or some computed. */
export function tableNaming(texts: readonly string[]): 'none' | 'strings' | 'indirect' | 'computed' {
  const first = texts
    .filter((text) => text.includes('$readmem'))
    .flatMap((text) => blanked(text).split(CALL).slice(1))
    .map((rest) => rest.slice(0, rest.indexOf(',')).trim());
  if (first.length === 0) return 'none';
  if (first.every((name) => /^" *"$/.test(name))) return 'strings';
  return first.every((name) => /^(" *"|`?[\w$:]+)$/.test(name)) ? 'indirect' : 'computed';
}

/**
 * Points each string that names a table at the copy that `carry` makes of it. With `anyString`, that is every string
 * that names a file, since a parameter may take it to the call.
 */
export function withTables(
  text: string,
  file: string,
  folders: readonly string[],
  anyString: boolean,
  carry: (table: string) => string,
): string {
  const code = blanked(text);
  const places = [path.dirname(file), ...folders, ...upwards(path.dirname(file))];
  return text.replace(COMMENT_OR_STRING, (found: string, at: number) => {
    if (!found.startsWith('"')) return found;
    const before = code.slice(Math.max(0, at - 200), at);
    const isArgument = /\$readmem[hb]\s*\(\s*$/.test(before);
    const isPiece = /(`include|`line \d+|\{[^{}()]*|\$\w+\s*\([^()]*)\s*$/.test(before);
    if (!isArgument && (!anyString || isPiece)) return found;
    const table = places.map((folder) => path.resolve(folder, found.slice(1, -1))).find(isFile);
    // It may stand in an `ifdef that is off; if not, synthesis names it.
    return table ? `"inputs/rtl/${carry(table)}"` : found;
  });
}
