import path from 'node:path';
import { type Command, Option } from 'commander';
import { PLATFORM_TOP, type Platform } from '../../../rtl/platform/platform.js';
import { parseEbn0Range } from '../../ber/ebn0-range.js';
import { type Point, simulatedPoint } from '../../ber/points.js';
import { loadConfig } from '../../config/load.js';
import type { Config } from '../../config/schema.js';
import { parseClockHz } from '../../config/units.js';
import { configuredCode } from '../../design/code.js';
import { InputError } from '../../errors.js';
import { writeAtomic } from '../../files.js';
import { type BuildOptions, configuredPlatform, sourceFiles } from '../../fpga/platform.js';
import { type FpgaResult, fpgaText, PAPER_BLOCKS } from '../../fpga/report.js';
import { platformSimulator } from '../../fpga/simulate.js';
import { synthesisePlatform } from '../../fpga/synthesise.js';
import { CACHE_FOLDER, checkRunsDir } from '../../run/run-folder.js';
import { renderTemplate } from '../../tools/templates.js';
import { printCodeNotes } from '../code-notes.js';
import { interruptSignal } from '../exit.js';
import {
  addConfigOptions,
  addExamples,
  addJsonOption,
  addRunsDirOption,
  type ConfigOptions,
  type JsonOption,
  type RunsDirOption,
  wholeNumber,
} from '../options.js';
import { printResult } from '../output.js';
import { plainProgress } from '../plain-progress.js';

interface FpgaOptions extends Omit<ConfigOptions, 'clock'>, JsonOption, RunsDirOption {
  out?: string;
  clock: string;
  part: string;
  simulate?: string;
  frames: number;
  synth?: boolean;
}

/** The paper's clock, and its device. */
const DEFAULT_CLOCK = '234MHz';
const DEFAULT_PART = 'xcvu37p-fsvh2892-2L-e';

function projectFiles(platform: Platform, part: string, clockHz: number, config: Config): Record<string, string> {
  const files = sourceFiles(platform);
  const data = { sources: Object.keys(files), top: PLATFORM_TOP, part, periodNs: Number((1e9 / clockHz).toFixed(3)) };
  for (const name of ['vivado.tcl', 'platform.xdc'])
    files[name] = renderTemplate(`fpga/${name}`, data, config.templates);
  return files;
}

function oneEbn0(text: string): number {
  const [ebn0Db, ...others] = parseEbn0Range(text);
  if (others.length > 0) throw new InputError('--simulate takes one Eb/N0. For a curve, use "ber --engine platform".');
  return ebn0Db;
}

async function simulate(
  platform: Platform,
  config: Config,
  build: BuildOptions,
  ebn0Db: number,
  frames: number,
): Promise<Point> {
  const simulator = await platformSimulator(platform, config, build);
  const request = { ebn0Db, seed: 1, maxFrames: frames, maxErrors: frames, signal: build.signal };
  return simulatedPoint(ebn0Db, await simulator.simulate(request).finally(simulator.close), config.design.k);
}

async function fpga({ clock, ...options }: FpgaOptions): Promise<void> {
  const config = loadConfig(options);
  const { n, k, architecture } = config.design;
  const targetClockHz = parseClockHz(clock);
  const ebn0Db = options.simulate === undefined ? undefined : oneEbn0(options.simulate);
  checkRunsDir(options.runsDir);
  const code = configuredCode(config);
  const platform = await configuredPlatform(config, code.plan);
  printCodeNotes(code.notes, code.warnings());
  const out = options.out ?? path.join(options.runsDir, `fpga-${n}-${k}`);
  const files = projectFiles(platform, options.part, targetClockHz, config);
  for (const [name, text] of Object.entries(files)) writeAtomic(path.join(out, name), text);

  const build = {
    cacheDir: path.join(options.runsDir, CACHE_FOLDER),
    signal: interruptSignal(),
    onEvent: plainProgress(),
  };
  const result: FpgaResult = {
    schema: 1,
    ...{ n, k, architecture, depth: platform.decoder.summary.depth, encoderPasses: platform.encoderPasses },
    ...{ part: options.part, targetClockHz, out, files: Object.keys(files) },
    simulation: ebn0Db === undefined ? null : await simulate(platform, config, build, ebn0Db, options.frames),
    synthesis: options.synth ? await synthesisePlatform(platform, config, build) : null,
    published: PAPER_BLOCKS,
  };
  printResult(options, result, () => fpgaText(result));
}

export function register(command: Command): void {
  command
    .option('--out <dir>', 'folder for the Verilog and the Vivado script (default: fpga-N-K among the runs)')
    .addOption(new Option('--simulate [dB]', 'run the platform in Verilator at this Eb/N0').preset('4'))
    .option('--frames <count>', 'frames to simulate', wholeNumber(1), 10_000)
    .option('--synth', 'map it to UltraScale+ with Yosys, and count resources by block')
    .option('--clock <clock>', "the clock in Vivado's constraints", DEFAULT_CLOCK)
    .option('--part <name>', "the device in Vivado's script", DEFAULT_PART);
  addJsonOption(addRunsDirOption(addConfigOptions(command))).action(fpga);
  addExamples(command, 'fpga --simulate --synth', 'fpga --design opsc-1024 --out platform --clock 250MHz');
}
