import { once } from 'node:events';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { FSWatcher } from 'chokidar';
import { type ConfigSources, configFile, DEFAULT_CONFIG_FILE, loadConfig } from '../config/load.js';
import { mapPaths } from '../config/paths.js';
import type { Config } from '../config/schema.js';
import { namedFiles } from '../config/settings.js';
import { readSources } from '../design/sources.js';
import { InputError } from '../errors.js';
import { packagePath } from '../package-path.js';
import { readTechnology } from '../tech/load.js';
import { expandReference } from '../tech/references.js';
import { type TechnologyFile, technologySchema } from '../tech/schema.js';

const TECHNOLOGIES: string = packagePath('pdk-configs');
/** An editor saves in several steps, and a checkout changes many files. */
const QUIET_MS = 250;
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

function includedFiles({ rtl }: Config): string[] {
  try {
    return rtl ? readSources(rtl.files).included : [];
  } catch (error) {
    // The run reports it.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The user's files that the settings, the RTL and the technology name. */
function filesOf({ config, tech }: Inputs): string[] {
  const files = [...namedFiles(config), ...includedFiles(config)];
  mapPaths(technologySchema, tech, (file) => {
    if (path.isAbsolute(file)) files.push(...expandReference(file, {}));
    return file;
  });
  return files;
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
  const watched = new Set([settingsFile, packagePath('tcl-templates'), TECHNOLOGIES, ...filesOf(first)]);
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
    for (const file of filesOf(inputs).filter((each) => !watched.has(each))) {
      watched.add(file);
      watcher.add(file);
    }
    latest.stop.abort();
    latest = start(inputs, latest);
  };

  watcher.on('error', task.failed).add([...watched]);
  await once(watcher, 'ready');
  let latest = start(first);
  watcher.on('all', (_, file) => {
    edited.add(file);
    clearTimeout(timer);
    timer = setTimeout(react, QUIET_MS);
  });
  if (!signal.aborted) await once(signal, 'abort');
  await watcher.close();
  clearTimeout(timer);
  latest.stop.abort();
  await latest.ended;
}
