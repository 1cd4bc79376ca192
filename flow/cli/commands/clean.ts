import { type Command, Option } from 'commander';
import { formatMemory } from '../../../signoff/format.js';
import { cleanRuns, pruneCache } from '../../run/prune.js';
import {
  addExamples,
  addJsonOption,
  addRunsDirOption,
  type JsonOption,
  type RunsDirOption,
  wholeNumber,
} from '../options.js';
import { printResult } from '../output.js';

interface CleanOptions extends JsonOption, RunsDirOption {
  unusedDays?: number;
  all?: boolean;
  dryRun?: boolean;
}

function clean(options: CleanOptions): void {
  const { runsDir, unusedDays, all, dryRun = false } = options;
  const { removed, freedMb } =
    unusedDays === undefined
      ? cleanRuns(runsDir, { results: all, dryRun })
      : pruneCache(runsDir, { unusedDays, dryRun });
  printResult(options, { dryRun, removed, freedMb }, () => {
    if (removed.length === 0) return `Nothing to remove in ${runsDir}.`;
    const amount = `${removed.length} ${removed.length === 1 ? 'item' : 'items'}, ${formatMemory(freedMb)}`;
    if (dryRun) return [...removed, `Would remove ${amount}.`].join('\n');
    return `Removed ${amount}, from ${runsDir}.${all ? '' : ' Results are kept; --all removes them too.'}`;
  });
}

export function register(command: Command): void {
  command
    .description('Remove cached stages, with their netlists and layouts. Files that the flow did not make always stay.')
    .option('--unused-days <days>', 'only stages that no run has used for this long', wholeNumber(0))
    .addOption(new Option('--all', 'also the results and the dashboard').conflicts('unusedDays'))
    .option('--dry-run', 'list what would be removed')
    .action(clean);
  addJsonOption(addRunsDirOption(command));
  addExamples(command, 'clean --unused-days 14', 'clean --all --dry-run');
}
