import fs from 'node:fs';
import path from 'node:path';
import { RESULT_SCHEMA, type RunResult, resultSchema } from '../../signoff/result.js';
import { InputError } from '../errors.js';
import { namesIn, remembering, writeAtomic, writeJson } from '../files.js';
import { packagePath } from '../package-path.js';
import { nearest } from '../text/suggest.js';
import { readEach, readStored } from './files.js';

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
  const source = layout && path.resolve(runDir, layout);
  const hasPicture = source && fs.existsSync(source);
  if (hasPicture) writeAtomic(picture, fs.readFileSync(source));
  const file = path.join(runDir, RESULT_FILE);
  writeJson(file, result);
  // Only now, so that an earlier result which could not be replaced keeps its picture.
  if (!hasPicture) fs.rmSync(picture, { force: true });
  return file;
}

function runIdsIn(folder: string): string[] {
  return namesIn(folder).filter((id) => fs.existsSync(path.join(folder, id, RESULT_FILE)));
}

function isRecorded(file: string): boolean {
  return path.dirname(path.dirname(path.resolve(file))) === RECORDED_DIR;
}

function load(file: string): StoredRun {
  return { result: readResult(file), origin: isRecorded(file) ? 'recorded' : 'local', file };
}

const loadRecorded: typeof load = remembering(load);

function newest(files: readonly string[], limit: number): readonly string[] {
  if (files.length <= limit) return files;
  const dated = files.map((file) => ({ file, ms: fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0 }));
  return dated
    .sort((a, b) => b.ms - a.ms)
    .slice(0, limit)
    .map(({ file }) => file);
}

/**
 * The runs in `folders`, newest first, and at most `limit` from each. A damaged or newer-format result is left out,
 * with a warning that names it.
 */
export function listRuns(
  folders: readonly string[],
  limit = Number.POSITIVE_INFINITY,
): { runs: StoredRun[]; warnings: string[]; overLimit: number } {
  const byFolder = [...new Set(folders.map((folder) => path.resolve(folder)))].map((folder) =>
    runIdsIn(folder).map((id) => path.join(folder, id, RESULT_FILE)),
  );
  const files = byFolder.flatMap((all) => newest(all, limit));
  const { values, warnings } = readEach(files, (file) => (isRecorded(file) ? loadRecorded(file) : load(file)));
  const time = ({ result }: StoredRun): number => Date.parse(result.provenance.createdAt);
  return { runs: values.sort((a, b) => time(b) - time(a)), warnings, overLimit: byFolder.flat().length - files.length };
}

/**
 * The `result.json` of a run that is named by its id, its folder or that file. A local run hides a recorded one with
 * the same id, which `recorded:ID` still reaches.
 */
export function findRun(name: string, runsDir: string): string | undefined {
  const recordedId = /^recorded:(.+)/.exec(name)?.[1];
  const folders = recordedId ? [] : [path.resolve(runsDir, name), name];
  const files = [...folders, path.join(RECORDED_DIR, recordedId ?? name)].map((at) => path.join(at, RESULT_FILE));
  return [...files, name].find((file) => fs.existsSync(file) && !fs.statSync(file).isDirectory());
}

/** Reads the run that `findRun` finds. If there is none, the error proposes a near id, or one of `otherNames`. */
export function resolveRun(name: string, runsDir: string, otherNames: readonly string[] = []): StoredRun {
  const file = findRun(name, runsDir);
  if (file) return load(file);
  if (fs.existsSync(name)) throw new InputError(`${name} is a folder without a ${RESULT_FILE}.`);
  const meant = nearest(name, [...runIdsIn(runsDir), ...runIdsIn(RECORDED_DIR), ...otherNames]);
  const hint = meant ? `Did you mean ${meant}?` : '"opsc-flow show" lists them.';
  throw new InputError(`No run ${name} in ${runsDir} or among the recorded runs. ${hint}`);
}
