// The code is read from dist/, which a checkout and an installed package both run, and which has no types or comments.
import fs from 'node:fs';
import path from 'node:path';
import { digestText } from '../engine/digest.js';
import type { Facts } from '../engine/fingerprint.js';
import { packagePath } from '../package-path.js';

const BUILT: string = packagePath('dist');
const IMPORT: RegExp = /\b(?:from|import)\s*\(?\s*["'](\.[^"'\n]+\.js)["']/g;
/** A design brings code of its own into the stages, such as the model that makes its test frames. */
const DESIGNS: readonly string[] = ['flow/design/opsc.js', 'flow/design/user.js'];

interface CodeFile {
  digest: string;
  imports: string[];
}

/** Each file is read once, so that a pull during a long run is not credited to the code that is loaded. */
const files = new Map<string, CodeFile>();
const resources = new Map<string, string[]>();
const closures = new Map<string, Facts>();

function once<Value>(known: Map<string, Value>, key: string, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}

function readCode(name: string): CodeFile {
  const text = fs.readFileSync(path.join(BUILT, name), 'latin1');
  const imports = name.endsWith('.js') ? [...text.matchAll(IMPORT)] : [];
  return {
    digest: digestText(text).slice(0, 12),
    imports: imports.map(([, relative]) => path.posix.join(path.posix.dirname(name), relative)),
  };
}

/** What the modules of a folder may read beside them: its other files, and those of folders without modules. */
function resourcesIn(folder: string, isTop = true): string[] {
  const entries = fs.readdirSync(path.join(BUILT, folder), { withFileTypes: true });
  if (!isTop && entries.some(({ name }) => name.endsWith('.js'))) return [];
  return entries.flatMap((entry) => {
    const name = path.posix.join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === '__pycache__' ? [] : resourcesIn(name, false);
    // A number ends a file that the build is still writing.
    return /\.(js|ts|\d+)$/.test(name) ? [] : [name];
  });
}

/** The digests of these modules of the package, of all that they import, and of the files beside them. */
export function codeOf(modules: readonly string[]): Facts {
  return once(closures, modules.join(), () => {
    const code: Facts = {};
    const names = new Set(modules);
    for (const name of names) {
      const { digest, imports } = once(files, name, () => readCode(name));
      const folder = path.posix.dirname(name);
      const beside = name.endsWith('.js') ? once(resources, folder, () => resourcesIn(folder)) : [];
      code[name] = digest;
      for (const other of [...imports, ...beside]) names.add(other);
    }
    return code;
  });
}

/** All the code that the stages of a back end can reach, so that none of them has to name its own. */
export function backendCode(backend: string): Facts {
  return codeOf([`flow/${backend}/backend.js`, ...DESIGNS]);
}
