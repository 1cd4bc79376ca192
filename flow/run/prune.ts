import fs from 'node:fs';
import path from 'node:path';
import { INPUTS_FILE, idleEntriesIn, LATEST_FOLDER } from '../engine/cache.js';
import { isLink, readJson } from '../engine/disk.js';
import { liveClaims } from '../engine/lock.js';
import { InputError } from '../errors.js';
import { namesIn } from '../files.js';
import { DASHBOARD_FILE, isDashboard } from '../results/dashboard.js';
import { LAYOUT_FILE, RESULT_FILE } from '../results/store.js';
import { CACHE_FOLDER, isStageLink, runLocksDir } from './run-folder.js';

const DAY_MS = 86_400_000;

export interface Removal {
  /** Stage folders, results and the dashboard; links and bookkeeping are not listed. */
  removed: string[];
  freedMb: number;
}

function sizeBytes(file: string): number {
  const stat = fs.lstatSync(file, { throwIfNoEntry: false });
  if (!stat?.isDirectory()) return stat?.size ?? 0;
  return namesIn(file).reduce((sum, name) => sum + sizeBytes(path.join(file, name)), 0);
}

function pathsIn(dir: string): string[] {
  return namesIn(dir).map((name) => path.join(dir, name));
}

function removeIfEmpty(dir: string): void {
  if (fs.lstatSync(dir, { throwIfNoEntry: false })?.isDirectory() && namesIn(dir).length === 0) fs.rmdirSync(dir);
}

/** The claim of each run that is under way. */
function activeClaims(runsDir: string): string[] {
  return pathsIn(runLocksDir(runsDir)).flatMap(liveClaims);
}

/** Removes the files, then the links that pointed at them, then the run folders that this leaves empty. */
function remove(runsDir: string, files: readonly string[], dryRun: boolean): Removal {
  const freedMb = files.reduce((sum, file) => sum + sizeBytes(file), 0) / 1024 ** 2;
  if (!dryRun) {
    for (const file of files) fs.rmSync(file, { recursive: true, force: true });
    const links = [
      ...pathsIn(runsDir).flatMap(pathsIn).filter(isStageLink),
      ...pathsIn(path.join(runsDir, CACHE_FOLDER, LATEST_FOLDER)).filter(isLink),
    ];
    const dangling = links.filter((link) => !fs.existsSync(link));
    for (const link of dangling) fs.unlinkSync(link);
    for (const dir of new Set([...files, ...dangling].map((file) => path.dirname(file)))) removeIfEmpty(dir);
  }
  return { removed: [...files], freedMb };
}

/** The names of the cache entries that these runs link to. */
function linkedEntries(runsDir: string, ids: readonly string[]): Set<string> {
  const links = ids.flatMap((id) => pathsIn(path.join(runsDir, id))).filter(isStageLink);
  return new Set(links.map((link) => path.basename(path.dirname(fs.readlinkSync(link)))));
}

/** The names of the cache entries that these runs link to, and no other run does. */
function entriesOnlyOf(runsDir: string, ids: readonly string[]): Set<string> {
  const others = linkedEntries(
    runsDir,
    namesIn(runsDir).filter((id) => !ids.includes(id)),
  );
  return new Set([...linkedEntries(runsDir, ids)].filter((name) => !others.has(name)));
}

export interface PruneOptions {
  unusedDays: number;
  /** Spares every stage but those that only the runs of these ids link to. */
  onlyRuns?: readonly string[];
  dryRun?: boolean;
}

/** Removes the cached stages that no run has used for some days. Results stay, and so does all that a running flow uses. */
export function pruneCache(runsDir: string, { unusedDays, onlyRuns, dryRun = false }: PruneOptions): Removal {
  const startMs = (claim: string): number => fs.statSync(claim, { throwIfNoEntry: false })?.birthtimeMs ?? 0;
  const beforeMs = Math.min(Date.now() - unusedDays * DAY_MS, ...activeClaims(runsDir).map(startMs));
  const allowed = onlyRuns && entriesOnlyOf(runsDir, onlyRuns);
  const unused = idleEntriesIn(path.join(runsDir, CACHE_FOLDER))
    .filter(({ dir, lastUsedMs }) => lastUsedMs < beforeMs && (allowed?.has(path.basename(dir)) ?? true))
    .map(({ dir }) => dir);
  return remove(runsDir, unused, dryRun);
}

/** Results are told by their content, since another program's file may have the same name. */
function resultFiles(runsDir: string): string[] {
  const results = pathsIn(runsDir)
    .filter(
      (dir) =>
        !isLink(dir) &&
        readJson<{ provenance?: { backend?: string } }>(path.join(dir, RESULT_FILE))?.provenance?.backend,
    )
    .flatMap((dir) => [path.join(dir, RESULT_FILE), path.join(dir, LAYOUT_FILE)])
    .filter((file) => fs.existsSync(file));
  const dashboard = path.join(runsDir, DASHBOARD_FILE);
  return isDashboard(dashboard) ? [...results, dashboard] : results;
}

/** Removes the whole cache and, if asked, the results and the dashboard. Anything else in the folder stays. */
export function cleanRuns(
  runsDir: string,
  { results = false, dryRun = false }: { results?: boolean; dryRun?: boolean },
): Removal {
  const [active] = activeClaims(runsDir);
  if (active)
    throw new InputError(
      `The run ${path.basename(path.dirname(active))} is under way in ${runsDir}. Clean when it has ended.`,
    );
  const cacheDir = path.join(runsDir, CACHE_FOLDER);
  const entries = idleEntriesIn(cacheDir).map(({ dir }) => dir);
  const removal = remove(runsDir, [...entries, ...(results ? resultFiles(runsDir) : [])], dryRun);
  if (dryRun) return removal;
  fs.rmSync(path.join(cacheDir, INPUTS_FILE), { force: true });
  const locks = runLocksDir(runsDir);
  for (const dir of [...pathsIn(locks), locks, cacheDir]) removeIfEmpty(dir);
  return removal;
}
