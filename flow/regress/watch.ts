import { once } from 'node:events';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { FSWatcher } from 'chokidar';
import { type ConfigSources, configFile, DEFAULT_CONFIG_FILE, loadConfig } from '../config/load.js';
import type { Config } from '../config/schema.js';
import { namedFiles } from '../config/settings.js';
import { packagePath } from '../package-path.js';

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

interface Attempt {
  config: Config;
  stop: AbortController;
  ended: Promise<void>;
}

/**
 * Runs the task, and again after each edit to the settings, a file that they name, a template or a technology, until
 * `signal` aborts. An edit during a run stops that run first, so the last result is always of the files as they are.
 */
export async function watchAndRun(sources: ConfigSources, task: WatchTask, signal: AbortSignal): Promise<void> {
  const settingsFile = path.resolve(configFile(sources) ?? DEFAULT_CONFIG_FILE);
  const first = loadConfig(sources);
  const watcher = new FSWatcher({ ignoreInitial: true, ignored: (file) => EDITOR_FILE.test(file) });
  const watched = new Set([
    settingsFile,
    packagePath('tcl-templates'),
    packagePath('pdk-configs'),
    ...namedFiles(first),
  ]);
  const edited = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  const start = (config: Config, after?: Attempt): Attempt => {
    const stop = new AbortController();
    const run = async (): Promise<void> => {
      await after?.ended;
      if (stop.signal.aborted) return;
      await task.run(config, stop.signal).catch((error: unknown) => stop.signal.aborted || task.failed(error));
      if (!stop.signal.aborted) task.note('Watching for changes. Ctrl-C stops.');
    };
    return { config, stop, ended: run() };
  };

  const react = (): void => {
    let config: Config;
    try {
      config = loadConfig(sources);
    } catch (error) {
      // The edits stay on the list, to count once the settings are mended.
      task.failed(error);
      return;
    }
    const files = [...edited];
    edited.clear();
    if (files.every((file) => file === settingsFile) && isDeepStrictEqual(config, latest.config)) {
      task.note('The settings are as they were.');
      return;
    }
    task.note(`Changed: ${files.map((file) => path.relative('.', file)).join(', ')}`);
    for (const file of namedFiles(config).filter((each) => !watched.has(each))) {
      watched.add(file);
      watcher.add(file);
    }
    latest.stop.abort();
    latest = start(config, latest);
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
