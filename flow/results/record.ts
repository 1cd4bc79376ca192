import path from 'node:path';
import { type RunResult, resultSchema } from '../../signoff/result.js';
import { InputError } from '../errors.js';
import { layoutOf, type StoredRun, writeResult } from './store.js';

/** Cuts each path in a text that is absolute, or leads out of the project, down to its last part. */
function withoutPaths(text: string): string {
  if (path.isAbsolute(text) || text.startsWith('../')) return path.basename(text);
  return text
    .replace(
      /(['"])([\w.-]+=)?((?:\.\.)?\/.*?)\1/g,
      (_, quote, key, file) => quote + (key ?? '') + path.basename(file) + quote,
    )
    .replace(/(?<=[\s=(])(\.\.)?\/[^\s'"]+/g, (file) => path.basename(file));
}

/** Data with no path of this machine in it, fit to be committed. */
export function portable<Data>(data: Data): Data {
  return JSON.parse(JSON.stringify(data), (_, value) => (typeof value === 'string' ? withoutPaths(value) : value));
}

/** Copies a run's result and layout picture into `folder/<id>/`, free of this machine's paths. */
export function recordRun(run: StoredRun, folder: string): string {
  const { id } = run.result;
  if (id !== path.basename(id) || id.startsWith('.')) throw new InputError(`The id ${id} cannot name a folder.`);
  const runDir = path.resolve(folder, id);
  if (runDir === path.resolve(path.dirname(run.file))) throw new InputError(`${runDir} is the run itself.`);
  const result: RunResult = portable({ ...run.result, files: {} });
  const layout = layoutOf(run);
  return writeResult(runDir, resultSchema.parse(result), layout && path.resolve(layout));
}
