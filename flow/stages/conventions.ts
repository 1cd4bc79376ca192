import path from 'node:path';

/** The last line of a script that ran to its end. */
export const END_MARKER = 'opsc-flow: stage finished';

/** Files by a label that stays the same wherever the technology is installed. */
export function labelled(kind: string, files: readonly string[]): Record<string, string> {
  return Object.fromEntries(files.map((file) => [`${kind} ${path.basename(file)}`, file]));
}
