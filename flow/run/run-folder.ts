import fs from 'node:fs';
import path from 'node:path';
import { type FlatSettings, isMachineSetting } from '../config/settings.js';
import { digestText } from '../engine/digest.js';
import { isLink, linkTo } from '../engine/disk.js';
import { canonicalJson } from '../engine/fingerprint.js';
import { InputError } from '../errors.js';
import { namesIn } from '../results/files.js';

export const CACHE_FOLDER = '.cache';
export const DASHBOARD_FILE = 'dashboard.html';

export function checkRunName(name: string): void {
  if (
    /^[^./\\][^/\\]*$/.test(name) &&
    !/\p{Cc}/u.test(name) &&
    Buffer.byteLength(name) <= 200 &&
    name !== DASHBOARD_FILE
  )
    return;
  throw new InputError(
    `--name: "${name}" cannot name a run's folder. Use up to 200 characters, with no slash and no dot at the start.`,
  );
}

/** The same settings give the same id, so a rerun replaces its result and any other setting leaves it alone. */
export function defaultRunId(labels: readonly string[], settings: FlatSettings): string {
  const deciding = Object.entries(settings).filter(([key]) => !isMachineSetting(key));
  const words = labels.map((label) => label.replace(/[^\w-]+/g, '_').slice(0, 40));
  return [...words, digestText(canonicalJson(Object.fromEntries(deciding))).slice(0, 6)].join('-');
}

/** Whether a path is one of a run's links into the cache. */
export function isStageLink(file: string): boolean {
  return isLink(file) && fs.readlinkSync(file).startsWith(path.join('..', CACHE_FOLDER, path.sep));
}

/** `runs/<id>`: the result, and a link to the folder of each stage. */
export class RunFolder {
  readonly dir: string;
  readonly #stageDirs = new Map<string, string>();

  constructor(runsDir: string, id: string) {
    this.dir = path.join(runsDir, id);
  }

  /** Links at once, so that logs can be followed, unless that would take a link from under an earlier result. */
  addStage(name: string, dir: string): void {
    this.#stageDirs.set(name, dir);
    const link = path.join(this.dir, name);
    if (!isLink(link) || !fs.existsSync(path.join(this.dir, 'result.json'))) linkTo(link, dir);
  }

  /** Leaves links to exactly those of the added stages that are named. */
  settle(names: readonly string[]): void {
    const kept = [...this.#stageDirs].filter(([name]) => names.includes(name));
    for (const name of namesIn(this.dir)) {
      const file = path.join(this.dir, name);
      if (isStageLink(file) && !kept.some(([keptName]) => keptName === name)) fs.rmSync(file);
    }
    for (const [name, dir] of kept) linkTo(path.join(this.dir, name), dir);
  }

  /** A stage's file by way of its link, such as `route/route.log`. */
  relative(file: string): string {
    const [name, dir] = [...this.#stageDirs].find(([, each]) => file.startsWith(each + path.sep)) ?? [];
    return name && dir ? path.join(name, path.relative(dir, file)) : path.relative(this.dir, file);
  }
}
