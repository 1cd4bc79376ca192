import path from 'node:path';
import type { Command } from 'commander';
import { Document, isScalar, visit } from 'yaml';
import { type Calibration, calibrate } from '../../calibrate/calibrate.js';
import { loadConfig } from '../../config/load.js';
import { CACHE_FOLDER, checkRunsDir } from '../../run/run-folder.js';
import { interruptSignal } from '../exit.js';
import {
  addConfigOptions,
  addExamples,
  addJsonOption,
  addRunsDirOption,
  type ConfigOptions,
  type JsonOption,
  type RunsDirOption,
} from '../options.js';
import { printResult } from '../output.js';
import { showProgress } from '../progress.js';

/** The section to paste into the technology's file, with each fit on one line and without its zero terms. */
function yamlSection({ tech, corner, delayModel }: Calibration): string {
  const document = new Document({ delayModel }, (key, ns) => (ns === 0 && key.startsWith('per') ? undefined : ns));
  visit(document, {
    Map(_, map) {
      map.flow = map.items.every(({ value }) => isScalar(value));
    },
  });
  return `# From "opsc-flow calibrate" on ${tech} at ${corner}.\n${document.toString({ lineWidth: 0 })}`;
}

async function run(options: ConfigOptions & JsonOption & RunsDirOption): Promise<void> {
  const config = loadConfig(options);
  checkRunsDir(options.runsDir);
  const { onEvent, close } = await showProgress();
  const engine = { cacheDir: path.join(options.runsDir, CACHE_FOLDER), onEvent, signal: interruptSignal() };
  const calibration = await calibrate(config, engine).finally(close);
  printResult(options, calibration, () => yamlSection(calibration));
}

export function register(command: Command): void {
  addJsonOption(addRunsDirOption(addConfigOptions(command)))
    .option('--tech <name|file>', 'technology: a name from "tech list", or a YAML file')
    .option('--corner <name>', "the corner to measure at; by default the technology's own")
    .action(run);
  addExamples(command, 'calibrate --tech asap7', 'calibrate --tech my-process.yaml >> my-process.yaml');
}
