import { type Command, InvalidArgumentError } from 'commander';
import type { ConfigSources } from '../config/load.js';

export interface JsonOption {
  json?: boolean;
}

export interface RunsDirOption {
  runsDir: string;
}

/** Pass these to `loadConfig` as they are. */
export type ConfigOptions = ConfigSources;

/** `--config`, `--design` and `--set`. */
export function addConfigOptions(
  command: Command,
  fileHelp = 'settings file (default: opsc-flow.yaml, if there is one)',
): Command {
  return command
    .option('--config <file>', fileHelp)
    .option('--design <name>', 'a named design, opsc-32 to opsc-1024')
    .option('--set <key=value>', 'override one setting; repeatable', collect);
}

/** `--tech`, `--corner` and `--clock`: what a decoder's pipeline is scheduled for. */
export function addTargetOptions(command: Command): Command {
  return command
    .option('--tech <name|file>', 'technology: a name from "tech list", or a YAML file')
    .option('--corner <name>', 'sign-off corner, such as tt0p8v')
    .option('--clock <clock>', 'target clock, such as 1.2GHz, 833ps or 100Gb/s, or auto');
}

/** All the options that decide a run: those above, the last stage, the back end and `--runs-dir`. */
export function addFlowOptions(command: Command): Command {
  addTargetOptions(addConfigOptions(command))
    .option('--strict-corner', 'refuse a corner that is derived by SPICE')
    .option('--to <stage>', 'last implementation stage, such as synth, cts or groute')
    .option('--backend <name>', 'open, cadence or auto');
  return addRunsDirOption(command);
}

export function addRunsDirOption(command: Command): Command {
  return command.option('--runs-dir <dir>', 'folder that holds the runs', 'runs');
}

export function addJsonOption(command: Command): Command {
  return command.option('--json', 'print one JSON document; progress goes to standard error');
}

/** Ends the command's help with examples, each given without the program's name. */
export function addExamples(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  opsc-flow ${example}`).join('\n');
  return command.addHelpText('after', `\n${examples.length > 1 ? 'Examples' : 'Example'}:\n${lines}`);
}

/** An option parser for whole numbers of at least `least`. */
export function wholeNumber(least: number): (text: string) => number {
  return (text: string) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`Expected a whole number of at least ${least}.`);
  };
}

/** An option parser that keeps every value of a repeated option. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
