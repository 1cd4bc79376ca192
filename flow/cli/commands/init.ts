import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { DEFAULT_CONFIG_FILE, loadConfig } from '../../config/load.js';
import { chosenSettings, flatSettings } from '../../config/settings.js';
import { starterFile } from '../../config/starter.js';
import { InputError } from '../../errors.js';
import { writeAtomic } from '../../files.js';
import { packagePath } from '../../package-path.js';
import { checkCorner, readTechnology } from '../../tech/load.js';
import {
  addConfigOptions,
  addExamples,
  addJsonOption,
  addTargetOptions,
  type ConfigOptions,
  type JsonOption,
} from '../options.js';
import { printResult } from '../output.js';

interface InitOptions extends ConfigOptions, JsonOption {
  config?: string;
  force?: boolean;
}

/** Relative when the package lies within the project, so that the file can be shared. */
function jsonSchemaUrl(folder: string): string {
  const file = packagePath('opsc-flow.schema.json');
  const relative = path.relative(folder, file);
  return relative.startsWith('..') ? pathToFileURL(file).href : `./${encodeURI(relative)}`;
}

function init(options: InitOptions): void {
  const file = options.config ?? DEFAULT_CONFIG_FILE;
  if (fs.existsSync(file) && !options.force) throw new InputError(`${file} exists already. --force replaces it.`);
  const config = loadConfig({ ...options, config: false });
  checkCorner(readTechnology(config.tech), config.corner);
  const folder = path.dirname(file);
  const { design, settings } = chosenSettings(flatSettings(config, folder));
  writeAtomic(file, starterFile({ 'design.name': options.design && design, ...settings }, jsonSchemaUrl(folder)));
  const next = file === DEFAULT_CONFIG_FILE ? 'opsc-flow run' : `opsc-flow run --config ${file}`;
  printResult(options, { file }, () => `Wrote ${file}. Next: ${next}`);
}

export function register(command: Command): void {
  command.description('Write a settings file that lists every setting with its default and a line of help.');
  addTargetOptions(addConfigOptions(command, `the file to write (default: ${DEFAULT_CONFIG_FILE})`))
    .option('--force', 'replace the file if it exists')
    .action(init);
  addExamples(addJsonOption(command), 'init --design opsc-128 --tech asap7');
}
