/** The flow's own Tcl, which stages read as plain source. */
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** The adapter to OpenROAD, the stages' procedures and the optimiser. A file's name is unique among them. */
const FOLDERS: readonly string[] = ['.', '../tcl', '../../engines/optimiser'].map((folder) =>
  fileURLToPath(new URL(folder, import.meta.url)),
);

/** Each Tcl file, by its name without `.tcl`. */
export const PROCEDURE_FILES: ReadonlyMap<string, string> = new Map(
  FOLDERS.flatMap((folder) =>
    fs
      .readdirSync(folder)
      .filter((name) => name.endsWith('.tcl'))
      .map((name): [string, string] => [path.basename(name, '.tcl'), path.join(folder, name)]),
  ),
);

export function procedureText(name: string): string {
  const file = PROCEDURE_FILES.get(name);
  if (!file) throw new Error(`The flow has no ${name}.tcl.`);
  return fs.readFileSync(file, 'utf8');
}

/** The named files, each after those that its `# Uses:` line names. */
export function withUsed(names: readonly string[], found: Set<string> = new Set()): string[] {
  for (const name of names) {
    if (found.has(name)) continue;
    withUsed(/^# Uses: (.+)$/m.exec(procedureText(name))?.[1].split(' ') ?? [], found);
    found.add(name);
  }
  return [...found];
}

/** A stage's procedures by their path in its folder, in the order in which it reads them. */
export function procedureScripts(names: readonly string[]): Map<string, string> {
  return new Map(
    withUsed(['common', 'edit', 'placer', ...names]).map((name) => [`lib/${name}.tcl`, procedureText(name)]),
  );
}
