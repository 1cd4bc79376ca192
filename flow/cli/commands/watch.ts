import type { Command } from 'commander';
import type { Config } from '../../config/schema.js';
import { watchAndRun } from '../../regress/watch.js';
import { serveDashboard } from '../../results/serve.js';
import { runFlow } from '../../run/run-flow.js';
import { checkRunName, checkRunsDir } from '../../run/run-folder.js';
import { describeFailure, interruptSignal } from '../exit.js';
import { addExamples, addFlowOptions, type ConfigOptions, type RunsDirOption } from '../options.js';
import { printNote, printResult } from '../output.js';
import { plainProgress } from '../plain-progress.js';
import { addPortOption, type PortOption } from '../serving.js';
import { failureText, summaryText } from '../summary.js';

interface Options extends ConfigOptions, RunsDirOption, PortOption {
  name?: string;
  serve: boolean;
}

async function watch(options: Options): Promise<void> {
  const { runsDir, name } = options;
  if (name !== undefined) checkRunName(name);
  checkRunsDir(runsDir);
  const interrupt = interruptSignal();
  const server = options.serve ? await serveDashboard(runsDir, options.port) : undefined;
  const run = async (config: Config, signal: AbortSignal): Promise<void> => {
    const result = await runFlow(config, { runsDir, name, signal, onEvent: plainProgress() });
    if (result.failure) printNote(`error: ${failureText(result, runsDir)}`);
    printResult({}, result, () => summaryText(result, runsDir));
    if (server) printNote(`Live dashboard: ${server.url}`);
  };
  const failed = (error: unknown): void => printNote(`error: ${describeFailure(error).message}`);
  try {
    if (server) printNote(`Live dashboard: ${server.url}`);
    await watchAndRun(options, { run, failed, note: printNote }, interrupt);
  } finally {
    server?.close();
  }
  interrupt.throwIfAborted();
}

export function register(command: Command): void {
  addPortOption(addFlowOptions(command))
    .option('--name <id>', 'keep one run and replace it; by default each set of settings has its own')
    .option('--no-serve', 'only write the dashboard file')
    .action(watch);
  addExamples(command, 'watch --to cts', 'watch --config my-rtl.yaml --to synth --port 8080');
}
