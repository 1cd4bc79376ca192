import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { FSWatcher } from 'chokidar';
import { type ConfigSources, configFile, DEFAULT_CONFIG_FILE, loadConfig } from '../config/load.js';
import type { Config } from '../config/schema.js';
import { namesIn } from '../files.js';
import { packagePath } from '../package-path.js';
import { type UserFiles, userFiles } from '../run/user-files.js';
import { readTechnology } from '../tech/load.js';
import type { TechnologyFile } from '../tech/schema.js';

const TECHNOLOGIES: string = packagePath('pdk-configs');
/** An editor saves in several steps, and a checkout changes many files. */
const QUIET_MS = 250;
/** How often to look for what the watcher cannot report: a file that comes back, a moved folder, or a new one that fits a wildcard. */
const LOOK_MS = 500;
/** Swap, lock and backup files of editors. */
const EDITOR_FILE = /(^|[/\\])(\.#[^/\\]*|#[^/\\]*#|[^/\\]*(~|\.sw[a-px])|4913)$/;

export interface WatchTask {
  /** Must end soon after `signal` aborts. */
  run(config: Config, signal: AbortSignal): Promise<void>;
  note(message: string): void;
  /** Wrong settings, or what a run threw. Watching goes on. */
  failed(error: unknown): void;
}

/** What a run reads as data, so that an edit which leaves it equal can be passed over. */
interface Inputs {
  config: Config;
  tech: TechnologyFile;
}

interface Attempt {
  inputs: Inputs;
  stop: AbortController;
  ended: Promise<void>;
}

function readInputs(sources: ConfigSources): Inputs {
  const config = loadConfig(sources);
  return { config, tech: readTechnology(config.tech) };
}

function filesOf({ config, tech }: Inputs): UserFiles {
  const { files, folders } = userFiles(config, tech);
  return { files: [...files, ...(config.templates ? [config.templates] : [])], folders };
}

/** For each folder, the names in it. */
function listing(folders: readonly string[]): string {
  return JSON.stringify(folders.map(namesIn));
}

/**
 * Runs the task, and again after each edit to the settings, a file that they name, a template or the technology, until
 * `signal` aborts. An edit during a run stops that run first, so the last result is always of the files as they are.
 */
export async function watchAndRun(given: ConfigSources, task: WatchTask, signal: AbortSignal): Promise<void> {
  // Once named, a settings file that goes missing is an error, and not a reason to run the defaults.
  const sources = { ...given, config: configFile(given) };
  const settingsFile = path.resolve(sources.config ?? DEFAULT_CONFIG_FILE);
  const first = readInputs(sources);
  const watcher = new FSWatcher({ ignoreInitial: true, ignored: (file) => EDITOR_FILE.test(file) });
  let named = filesOf(first);
  let listed = listing(named.folders);
  const watched = new Set([settingsFile, packagePath('tcl-templates'), TECHNOLOGIES, ...named.files]);
  const missing = new Set([...watched].filter((file) => !fs.existsSync(file)));
  const edited = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  const start = (inputs: Inputs, after?: Attempt): Attempt => {
    const stop = new AbortController();
    const run = async (): Promise<void> => {
      await after?.ended;
      if (stop.signal.aborted) return;
      await task.run(inputs.config, stop.signal).catch((error: unknown) => stop.signal.aborted || task.failed(error));
      if (!stop.signal.aborted) task.note('Watching for changes. Ctrl-C stops.');
    };
    return { inputs, stop, ended: run() };
  };

  /** Watches whatever these inputs name, and gives what is new. */
  const follow = (inputs: Inputs): string[] => {
    const { files, folders } = filesOf(inputs);
    // While a source is missing, the wildcards cannot be read.
    named = { files, folders: [...new Set([...named.folders, ...folders])] };
    listed = listing(named.folders);
    const added = files.filter((file) => !watched.has(file));
    for (const file of added) {
      watched.add(file);
      if (fs.existsSync(file)) watcher.add(file);
      else missing.add(file);
    }
    return added;
  };

  const react = (): void => {
    let inputs: Inputs;
    try {
      inputs = readInputs(sources);
    } catch (error) {
      // The edits stay on the list, to count once the settings are mended.
      task.failed(error);
      return;
    }
    const files = [...edited];
    edited.clear();
    const isData = (file: string): boolean => file === settingsFile || path.dirname(file) === TECHNOLOGIES;
    if (files.every(isData) && isDeepStrictEqual(inputs, latest.inputs)) {
      task.note('The settings are as they were.');
      return;
    }
    task.note(`Changed: ${files.map((file) => path.relative('.', file)).join(', ')}`);
    follow(inputs);
    latest.stop.abort();
    latest = start(inputs, latest);
  };

  watcher.on('error', task.failed).add([...watched].filter((file) => !missing.has(file)));
  await once(watcher, 'ready');
  let latest = start(first);
  const notice = (file: string): void => {
    edited.add(file);
    clearTimeout(timer);
    timer = setTimeout(react, QUIET_MS);
  };
  watcher.on('all', (event, file) => {
    if (event.startsWith('unlink') && watched.has(file)) missing.add(file);
    notice(file);
  });
  const look = (): void => {
    for (const file of [...watched].filter((each) => fs.existsSync(each) === missing.has(each))) {
      if (missing.delete(file)) watcher.unwatch(file).add(file);
      else missing.add(file);
      notice(file);
    }
    if (listing(named.folders) !== listed) for (const file of follow(latest.inputs)) notice(file);
  };
  const looking = setInterval(look, LOOK_MS);
  if (!signal.aborted) await once(signal, 'abort');
  clearInterval(looking);
  await watcher.close();
  clearTimeout(timer);
  latest.stop.abort();
  await latest.ended;
}
