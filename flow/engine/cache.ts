import fs from 'node:fs';
import path from 'node:path';
import { namesIn, writeJson } from '../files.js';
import { digestFile, type FileDigest } from './digest.js';
import { readJson } from './disk.js';
import type { Fingerprint } from './fingerprint.js';
import { isHeld } from './lock.js';
import type { Json } from './stage.js';

const RECORD_VERSION = 1;
const RECORD_FILE = '.stage.json';
const LOCK_FOLDER = 'lock';
/** Holds a link to the folder that was last used for each stage. */
export const LATEST_FOLDER = 'latest-stages';
export const INPUTS_FILE = 'input-digests.json';

/** Written last into a stage's folder: without it the folder is partial, and is never reused. */
export interface StageRecord {
  schema: number;
  fingerprint: Fingerprint;
  outputs: Record<string, FileDigest>;
  metrics: Json;
  warnings: string[];
  seconds: number;
  cpuSeconds: number | null;
  peakMb: number | null;
}

export interface FinishedAttempt {
  dir: string;
  record: StageRecord;
}

export function readRecord(dir: string): StageRecord | undefined {
  const record = readJson<StageRecord>(path.join(dir, RECORD_FILE));
  return record?.schema === RECORD_VERSION ? record : undefined;
}

export function writeRecord(dir: string, content: Omit<StageRecord, 'schema'>): StageRecord {
  const record = { schema: RECORD_VERSION, ...content };
  writeJson(path.join(dir, RECORD_FILE), record);
  return record;
}

/** What is wrong with a finished attempt's outputs, if anything. */
async function findDamage({ dir, record }: FinishedAttempt, outputs: readonly string[]): Promise<string | undefined> {
  let isRestamped = false;
  for (const name of outputs) {
    const known = record.outputs[name];
    if (!known || !fs.existsSync(path.join(dir, name))) return `its output ${name} is missing`;
    const digest = await digestFile(path.join(dir, name), known);
    if (digest.sha256 !== known.sha256) return `its output ${name} was changed or cut short`;
    isRestamped ||= digest !== known;
    record.outputs[name] = digest;
  }
  if (isRestamped) writeRecord(dir, record);
  return undefined;
}

/**
 * The cache's place for one stage with one fingerprint. Each attempt has a numbered folder of its own, so that a new
 * one never disturbs a run that reads an older one, and a failed one stays to be read.
 */
export class CacheEntry {
  readonly dir: string;
  readonly lockDir: string;

  constructor(cacheDir: string, stageName: string, key: string) {
    this.dir = path.join(cacheDir, `${stageName}-${key}`);
    this.lockDir = path.join(this.dir, LOCK_FOLDER);
  }

  /** Newest first. */
  unfinished(): string[] {
    return attemptsIn(this.dir).filter((dir) => !readRecord(dir));
  }

  /** The newest finished attempt, or why it cannot be used. */
  async find(outputs: readonly string[]): Promise<{ finished?: FinishedAttempt; damage?: string }> {
    for (const dir of attemptsIn(this.dir)) {
      const record = readRecord(dir);
      if (!record) continue;
      const damage = await findDamage({ dir, record }, outputs);
      return damage ? { damage } : { finished: { dir, record } };
    }
    return {};
  }

  /** Only with the lock held. The last unfinished attempt is kept, since its log may just have been pointed to. */
  startAttempt(): string {
    const [newest = '0'] = attemptsIn(this.dir);
    this.dropUnfinished(1);
    const dir = path.join(this.dir, String(Number(path.basename(newest)) + 1));
    fs.mkdirSync(dir);
    return dir;
  }

  /** Only with the lock held. */
  dropUnfinished(keep: number): void {
    for (const dir of this.unfinished().slice(keep)) fs.rmSync(dir, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** The attempts in an entry's folder, newest first. */
function attemptsIn(entryDir: string): string[] {
  return namesIn(entryDir)
    .filter((name) => /^\d+$/.test(name))
    .sort((a, b) => Number(b) - Number(a))
    .map((name) => path.join(entryDir, name));
}

/**
 * The entries of a cache that no process is making, and nothing else that its folder may hold. Each use of one takes
 * its lock, and so dates it.
 */
export function idleEntriesIn(cacheDir: string): { dir: string; lastUsedMs: number }[] {
  return namesIn(cacheDir)
    .filter((name) => /-[0-9a-f]{20}$/.test(name))
    .map((name) => path.join(cacheDir, name))
    .filter((dir) => fs.existsSync(path.join(dir, LOCK_FOLDER)) && !isHeld(path.join(dir, LOCK_FOLDER)))
    .map((dir) => ({ dir, lastUsedMs: fs.statSync(path.join(dir, LOCK_FOLDER)).mtimeMs }));
}
