import type { Command } from 'commander';
import { formatMemory } from '../../../signoff/format.js';
import { reportAsJunit, reportAsMarkdown, reportAsText } from '../../../signoff/regress/render.js';
import { writeAtomic } from '../../files.js';
import { runSuite, type SuiteOptions } from '../../regress/run-suite.js';
import { loadSuite } from '../../regress/suite.js';
import { addBatchOptions, atTerminal, refreshDashboard } from '../batch-options.js';
import { EXIT } from '../exit.js';
import { addExamples, addJsonOption, addRunsDirOption, collect, type JsonOption } from '../options.js';
import { checkWritable, printNote, printResult } from '../output.js';

interface Options extends SuiteOptions, JsonOption {
  markdown?: string;
  junit?: string;
}

async function regress(name: string, options: Options): Promise<void> {
  checkWritable(options.markdown, options.junit);
  const { report, baselineFile, pruned } = await runSuite(loadSuite(name), { ...options, ...atTerminal() });
  if (pruned.removed.length > 0)
    printNote(`Pruned ${pruned.removed.length} old stages, ${formatMemory(pruned.freedMb)}.`);
  if (report.baselineUpdated) printNote(`Baseline: ${baselineFile}`);
  refreshDashboard(options.runsDir);
  if (options.markdown) writeAtomic(options.markdown, reportAsMarkdown(report));
  if (options.junit) writeAtomic(options.junit, reportAsJunit(report));
  printResult(options, report, () => reportAsText(report));
  if (!report.passed) process.exitCode = EXIT.violations;
}

export function register(command: Command): void {
  command
    .argument('[suite]', 'a YAML file, or a name in ./suites or among those that ship: smoke, nightly', 'smoke')
    .option('--update-baseline', 'make these figures the baseline, and show what that changes')
    .option('--baseline <file>', 'the baseline (default: <suite>.baseline.json, beside the suite)')
    .option('--case <text>', 'only the cases with this in their names; repeatable', collect)
    .option('--set <key=value>', 'override one setting in every case; repeatable', collect)
    .option('--config <file>', 'take tools, executor and slurm from this file (default: opsc-flow.yaml)')
    .option('--markdown <file>', 'also write the report as Markdown')
    .option('--junit <file>', 'also write the report as JUnit XML');
  addJsonOption(addRunsDirOption(addBatchOptions(command))).action(regress);
  addExamples(
    command,
    'regress smoke',
    'regress nightly --junit report.xml --markdown report.md',
    'regress my-suite.yaml --update-baseline',
  );
}
