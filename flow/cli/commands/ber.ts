import os from 'node:os';
import path from 'node:path';
import { type Command, Option } from 'commander';
import { summariseCode } from '../../../rtl/code/summary.js';
import type { DecoderPlan } from '../../../rtl/code/types.js';
import { parseEbn0Range } from '../../ber/ebn0-range.js';
import { type BerResult, ENGINES, type Engine, measureErrorRates } from '../../ber/measure.js';
import { simulationProgress } from '../../ber/progress.js';
import { resultCsv, resultText } from '../../ber/report.js';
import type { ErrorSimulator } from '../../ber/simulator.js';
import { loadConfig } from '../../config/load.js';
import type { Config } from '../../config/schema.js';
import { configuredCode } from '../../design/code.js';
import { InputError } from '../../errors.js';
import { writeAtomic } from '../../files.js';
import { printCodeNotes } from '../code-notes.js';
import { EXIT, interruptSignal } from '../exit.js';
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
import { checkWritable, printResult } from '../output.js';
import { plainProgress } from '../plain-progress.js';

interface BerOptions extends ConfigOptions, JsonOption, RunsDirOption {
  ebn0?: string;
  engine: Engine;
  frames: number;
  errors: number;
  seed: number;
  threads?: number;
  losses?: boolean;
  csv?: string;
  plot?: string;
}

const SIMULATED_RANGE = '3:0.5:5';
const BOUNDED_RANGE = '3:0.5:9';
const MOST_THREADS = 256;

/** An adapted decoder may work anywhere, so its range is moved to where its frame error rate reaches 1e-3. */
function defaultRange(plan: DecoderPlan, engine: Engine): number[] {
  const lastDb = plan.adapted ? summariseCode(plan).ebn0Db : null;
  const shiftDb = lastDb === null ? 0 : Math.ceil(2 * lastDb) / 2 - (parseEbn0Range(SIMULATED_RANGE).at(-1) as number);
  return parseEbn0Range(engine === 'bound' ? BOUNDED_RANGE : SIMULATED_RANGE).map((db) => db + shiftDb);
}

function checkOptions({ threads, csv, plot }: BerOptions): void {
  if (threads && threads > MOST_THREADS) throw new InputError(`--threads is at most ${MOST_THREADS}, not ${threads}.`);
  if (plot !== undefined && path.extname(plot).toLowerCase() !== '.svg') {
    throw new InputError(`The plot is an SVG picture, so its name must end in .svg: ${plot}`);
  }
  checkWritable(csv, plot);
}

async function writeFiles(result: BerResult, { csv, plot }: BerOptions): Promise<void> {
  if (result.points.length === 0) return;
  if (csv) writeAtomic(csv, resultCsv(result));
  if (plot) writeAtomic(plot, (await import('../../ber/plot.js')).resultSvg(result));
}

/** Only this engine needs the flow's machinery, so it is loaded here. Its compiled model is cached among the runs. */
async function startPlatform(plan: DecoderPlan, config: Config, { runsDir }: BerOptions): Promise<ErrorSimulator> {
  const { configuredPlatform } = await import('../../fpga/platform.js');
  const { platformSimulator } = await import('../../fpga/simulate.js');
  const { CACHE_FOLDER, checkRunsDir } = await import('../../run/run-folder.js');
  checkRunsDir(runsDir);
  const build = { cacheDir: path.join(runsDir, CACHE_FOLDER), signal: interruptSignal(), onEvent: plainProgress() };
  return platformSimulator(await configuredPlatform(config, plan), config, build);
}

async function ber(options: BerOptions): Promise<void> {
  const { engine } = options;
  const given = options.ebn0 === undefined ? undefined : parseEbn0Range(options.ebn0);
  const config = loadConfig(options);
  checkOptions(options);
  const code = configuredCode(config);
  printCodeNotes(code.notes, code.warnings());
  const progress = simulationProgress();
  const result = await measureErrorRates({
    code: code.options,
    plan: code.plan,
    engine,
    ebn0Db: given ?? defaultRange(code.plan, engine),
    seed: options.seed,
    maxFrames: options.frames,
    maxErrors: options.errors,
    threads: options.threads ?? os.availableParallelism(),
    losses: options.losses ?? false,
    // A bound never yields to a signal handler, so there Ctrl-C keeps its usual effect.
    signal: engine === 'bound' ? undefined : interruptSignal(),
    startPlatform: (plan) => startPlatform(plan, config, options),
    onProgress: progress.onProgress,
  }).finally(progress.close);
  await writeFiles(result, options);
  printResult(options, result, () => resultText(result));
  if (result.interrupted) process.exitCode = EXIT.interrupted;
}

export function register(command: Command): void {
  command
    .option(
      '--ebn0 <dB>',
      `values and START:STEP:END ranges, separated by commas (default: ${SIMULATED_RANGE}; for the bound ${BOUNDED_RANGE}; moved to suit an adapted code)`,
    )
    .addOption(
      new Option('--engine <name>', 'floating point, bit-true, density evolution or the FPGA platform')
        .choices(ENGINES)
        .default('fixed'),
    )
    .option('--frames <count>', 'the most frames for a point', wholeNumber(1), 1_000_000)
    .option('--errors <count>', 'a point ends after this many frame errors', wholeNumber(1), 500)
    .option('--seed <number>', 'the same seed gives the same counts', wholeNumber(0), 1)
    .option('--threads <count>', 'simulation threads (default: one for each core)', wholeNumber(1))
    .option('--losses', 'also simulate floating point and uniform widths, and give each loss in dB')
    .option('--csv <file>', 'write the points as CSV')
    .option('--plot <file>', 'write the curves as SVG');
  addJsonOption(addRunsDirOption(addConfigOptions(command))).action(ber);
  addExamples(
    command,
    'ber --design opsc-1024 --ebn0 3:0.5:5 --losses --plot ber.svg',
    'ber --design opsc-1024 --engine bound --ebn0 4:0.5:8.5',
    'ber --ebn0 4,5 --frames 1e7 --errors 2000 --json',
  );
}
