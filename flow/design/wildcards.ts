/** Paths with `*`, `?` and `**` in them. */
import fs from 'node:fs';
import path from 'node:path';

/** A path that exists is taken as it is, whatever characters it has. */
export function isWildcard(file: string): boolean {
  return /[*?]/.test(file) && !fs.existsSync(file);
}

export function isFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Hidden entries match only a name that is written out, as in a shell. */
function entriesOf(folder: string): fs.Dirent[] {
  try {
    const entries = fs.readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
    return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

function matcher(part: string): RegExp {
  const pattern = part.replace(/[^\w]/g, (each) => ({ '*': '.*', '?': '.' })[each] ?? `\\${each}`);
  return new RegExp(`^${pattern}$`);
}

/** The files that an absolute pattern matches, by name, and the folders in which a new file could match it. */
export function expandWildcard(pattern: string): { files: string[]; folders: string[] } {
  const folders = new Set<string>();
  const walk = (at: string, [part, ...rest]: string[]): string[] => {
    if (part === undefined) return isFile(at) ? [at] : [];
    if (!/[*?]/.test(part) || fs.existsSync(path.join(at, part))) return walk(path.join(at, part), rest);
    const entries = entriesOf(at);
    if (entries.length > 0) folders.add(at);
    if (part !== '**') {
      const names = matcher(part);
      return entries.filter(({ name }) => names.test(name)).flatMap(({ name }) => walk(path.join(at, name), rest));
    }
    // Links are not followed, which also keeps the stages' copies of the sources out.
    const below = entries.filter((entry) => entry.isDirectory());
    return [
      ...walk(at, rest.length > 0 ? rest : ['*']),
      ...below.flatMap(({ name }) => walk(path.join(at, name), [part, ...rest])),
    ];
  };
  return { files: walk(path.sep, pattern.split(path.sep)), folders: [...folders] };
}

/** A folder and those above it: a path in a list or a table's name counts from wherever the simulator was started. */
export function upwards(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...upwards(parent)];
}
