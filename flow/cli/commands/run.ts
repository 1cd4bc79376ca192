import type { Command } from 'commander';
import { loadConfig } from '../../config/load.js';
import type { Config } from '../../config/schema.js';
import { InputError } from '../../errors.js';
import { runFlow } from '../../run/run-flow.js';
import { interruptSignal } from '../exit.js';
import {
  addExamples,
  addFlowOptions,
  addJsonOption,
  type ConfigOptions,
  type JsonOption,
  type RunsDirOption,
} from '../options.js';
import { printNote, printResult } from '../output.js';
import { plainProgress } from '../plain-progress.js';
import { showProgress } from '../progress.js';
import { exitStatusOf, failureText, summaryText } from '../summary.js';

interface RunCommandOptions extends ConfigOptions, JsonOption, RunsDirOption {
  name?: string;
  force?: boolean;
  dryRun?: boolean;
  out?: string;
}

async function writeScriptsOnly(config: Config, options: RunCommandOptions): Promise<void> {
  const { dryRun } = await import('../../run/dry-run.js');
  const written = await dryRun(config, { ...options, onEvent: plainProgress() });
  const { dir, stages, external } = written;
  const leftOut = stages.filter(({ runnable }) => !runnable).map(({ name }) => name);
  printResult(options, written, () =>
    [
      `Wrote the scripts of ${stages.length} stages to ${dir}. Run them there with ./run-all.sh.`,
      ...(leftOut.length > 0 ? [`It leaves out ${leftOut.join(', ')}, which only opsc-flow itself can run.`] : []),
      ...(external.length > 0 ? ['These files of yours are read where they are:'] : []),
      ...external.map((file) => `  ${file}`),
    ].join('\n'),
  );
}

async function run(options: RunCommandOptions): Promise<void> {
  const { runsDir, name, force } = options;
  const config = loadConfig(options);
  if (options.dryRun) return writeScriptsOnly(config, options);
  if (options.out) throw new InputError('--out is for --dry-run. A run is placed with --runs-dir and --name.');
  const { onEvent, close } = await showProgress();
  const result = await runFlow(config, { runsDir, name, force, onEvent, signal: interruptSignal() }).finally(close);
  if (result.failure) printNote(`error: ${failureText(result, runsDir)}`);
  printResult(options, result, () => summaryText(result, runsDir));
  process.exitCode = exitStatusOf(result);
}

export function register(command: Command): void {
  addFlowOptions(command)
    .option('--name <id>', "the run's folder; by default one that follows from the settings")
    .option('--force', 'run every stage, cached or not')
    .option('--dry-run', 'only write the scripts, into a folder that can be carried to another machine')
    .option('--out <dir>', "that folder (default: scripts, in the run's folder)")
    .action(run);
  addExamples(
    addJsonOption(command),
    'run --corner tt0p8v',
    'run --design opsc-128 --tech asap7 --clock 1.2GHz --to groute',
    'run --clock auto --to cts --set floorplan.utilization=55%',
    'run --backend cadence --dry-run --out scripts',
  );
}
