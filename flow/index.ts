import type { z } from 'zod';
import type { HardwareSummary } from '../rtl/index.js';
import type { RunResult } from '../signoff/result.js';
import { plainProgress } from './cli/plain-progress.js';
import { settingsLayer } from './config/layer.js';
import { loadConfig } from './config/load.js';
import type { Config, configSchema } from './config/schema.js';
import { opscDesign } from './design/opsc.js';
import { resolveRun } from './results/store.js';
import { type RunOptions as FlowOptions, runFlow } from './run/run-flow.js';

export { DesignError } from '../rtl/errors.js';
export { InputError, ToolError } from './errors.js';
export type { RunResult };

type Typed = z.input<typeof configSchema>;

/** What a settings file holds, with paths relative to the working folder. `design` may be a named design. */
export interface Settings extends Omit<Typed, 'design'> {
  design?: string | Partial<Typed['design']>;
}

export interface SettingsFile {
  /** A settings file, which `settings` override. None is read unless it is named. */
  config?: string;
}

export interface RunOptions extends SettingsFile, Pick<FlowOptions, 'runsDir' | 'name' | 'force' | 'signal'> {
  /** Gets the lines of progress that the command prints. */
  onProgress?(line: string): void;
}

export interface Decoder {
  top: string;
  /** Verilog by file name. */
  sources: Record<string, string>;
  summary: HardwareSummary;
  warnings: string[];
}

function configOf(settings: Settings, { config }: SettingsFile): Config {
  return loadConfig({ config: config ?? false }, [settingsLayer({ ...settings }, '.', () => 'settings')]);
}

/** The decoder's Verilog. It needs no tool, and writes nothing. */
export async function generate(settings: Settings = {}, options: SettingsFile = {}): Promise<Decoder> {
  const { design, summary, warnings } = await opscDesign(configOf(settings, options));
  return { top: design.top, sources: design.sources, summary, warnings };
}

/** Runs the flow, as `opsc-flow run` does. Look at the result's `status`: a stage that fails does not reject. */
export async function run(settings: Settings = {}, options: RunOptions = {}): Promise<RunResult> {
  const { runsDir, name, force, signal, onProgress } = options;
  const onEvent = onProgress && plainProgress('', onProgress);
  return runFlow(configOf(settings, options), { runsDir, name, force, signal, onEvent });
}

/** A run's result by its id, its folder or the path of its `result.json`. */
export function readResult(run: string, { runsDir = 'runs' }: Pick<RunOptions, 'runsDir'> = {}): RunResult {
  return resolveRun(run, runsDir).result;
}
