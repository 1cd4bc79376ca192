import fs from 'node:fs';
import path from 'node:path';
import { RESULT_SCHEMA, type RunResult, resultSchema } from '../../signoff/result.js';
import { InputError } from '../errors.js';
import { packagePath } from '../package-path.js';
import { nearest } from '../text/suggest.js';
import { namesIn, readStored, writeAtomic, writeJson } from './files.js';

export const RESULT_FILE = 'result.json';
export const LAYOUT_FILE = 'layout.png';
export const RECORDED_DIR: string = packagePath('signoff', 'results');

export interface StoredRun {
  result: RunResult;
  /** `recorded` runs ship with opsc-flow; `local` ones are the user's. */
  origin: 'local' | 'recorded';
  /** The path of its `result.json`. */
  file: string;
}

export function readResult(file: string): RunResult {
  return readStored(file, resultSchema, RESULT_SCHEMA);
}

/** The layout picture beside a `result.json`, if the run has one. */
export function layoutOf({ file }: StoredRun): string | undefined {
  const picture = path.join(path.dirname(file), LAYOUT_FILE);
  return path.basename(file) === RESULT_FILE && fs.existsSync(picture) ? picture : undefined;
}

/**
 * Writes `result.json` into a run's folder and returns its path. The layout picture is copied beside it, so that it
 * outlives the cache.
 */
export function writeResult(runDir: string, result: RunResult, layout = result.files.layoutPng): string {
  const picture = path.join(runDir, LAYOUT_FILE);
  if (layout && fs.existsSync(layout)) writeAtomic(picture, fs.readFileSync(layout));
  else fs.rmSync(picture, { force: true });
  const file = path.join(runDir, RESULT_FILE);
  writeJson(file, result);
  return file;
}

function runIdsIn(folder: string): string[] {
  return namesIn(folder).filter((id) => fs.existsSync(path.join(folder, id, RESULT_FILE)));
}

function load(file: string): StoredRun {
  const isRecorded = path.dirname(path.dirname(path.resolve(file))) === RECORDED_DIR;
  return { result: readResult(file), origin: isRecorded ? 'recorded' : 'local', file };
}

/** The runs in `folders`, newest first. A damaged or newer-format result is left out, with a warning that names it. */
export function listRuns(folders: readonly string[]): { runs: StoredRun[]; warnings: string[] } {
  const runs: StoredRun[] = [];
  const warnings: string[] = [];
  for (const folder of new Set(folders.map((each) => path.resolve(each)))) {
    for (const id of runIdsIn(folder)) {
      try {
        runs.push(load(path.join(folder, id, RESULT_FILE)));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        warnings.push(`Skipped a run: ${error.message}`);
      }
    }
  }
  const time = ({ result }: StoredRun): number => Date.parse(result.provenance.createdAt);
  return { runs: runs.sort((a, b) => time(b) - time(a)), warnings };
}

/**
 * A run by its id, its folder or its `result.json`. A local run hides a recorded one with the same id, which
 * `recorded:ID` still reaches.
 */
export function resolveRun(name: string, runsDir: string, otherNames: readonly string[] = []): StoredRun {
  const recordedId = /^recorded:(.+)/.exec(name)?.[1];
  const folders = recordedId ? [] : [path.resolve(runsDir, name), name];
  const candidates = [...folders, path.join(RECORDED_DIR, recordedId ?? name)].map((at) => path.join(at, RESULT_FILE));
  const file = candidates.find((candidate) => fs.existsSync(candidate)) ?? name;
  const found = fs.existsSync(file) ? fs.statSync(file) : undefined;
  if (found && !found.isDirectory()) return load(file);
  if (found) throw new InputError(`${name} is a folder without a ${RESULT_FILE}.`);
  const ids = [...new Set([...runIdsIn(runsDir), ...runIdsIn(RECORDED_DIR), ...otherNames])];
  const meant = nearest(recordedId ?? name, ids);
  const some = ids.length > 0 ? `There are: ${ids.slice(0, 12).join(', ')}${ids.length > 12 ? ', …' : '.'}` : '';
  throw new InputError(
    `No run ${name} in ${runsDir} or among the recorded runs. ${meant ? `Did you mean ${meant}?` : some}`.trim(),
  );
}
