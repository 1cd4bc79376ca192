import { createRequire } from 'node:module';
import path from 'node:path';

const root: string = path.dirname(createRequire(import.meta.url).resolve('opsc-flow/package.json'));

/** A path inside the package, the same from the sources and from `dist/`. */
export function packagePath(...parts: string[]): string {
  return path.join(root, ...parts);
}
