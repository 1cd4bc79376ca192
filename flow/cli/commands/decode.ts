import { type Command, InvalidArgumentError, Option } from 'commander';
import type { DecoderPlan } from '../../../rtl/code/types.js';
import { decodeFrame } from '../../../rtl/model/decoder.js';
import { inputWords, VALUE_KINDS, type ValueMeaning } from '../../../rtl/model/front-end.js';
import { llrFrames } from '../../../rtl/model/llr-file.js';
import { loadConfig } from '../../config/load.js';
import { configuredCode } from '../../design/code.js';
import { readNumbers } from '../../design/number-file.js';
import { InputError } from '../../errors.js';
import { printCodeNotes } from '../code-notes.js';
import { addConfigOptions, addExamples, addJsonOption, type ConfigOptions, type JsonOption } from '../options.js';
import { printResult } from '../output.js';

type DecodeOptions = ConfigOptions & JsonOption & ValueMeaning;

const LIMIT_MB = 256;

function positiveNumber(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Expected a number above 0.');
}

function scalingNotes({ input, sigma }: ValueMeaning, { root, llrScale }: DecoderPlan): string[] {
  if (input === 'quantised') return [];
  const noise = sigma ? `for σ = ${sigma}` : "by the σ that each frame's own values imply";
  const first = input === 'llrs' ? `LLRs are turned into samples ${noise}. ` : '';
  return [`${first}Samples are multiplied by ${llrScale} and rounded to ${root.bits} bits.`];
}

/** Nothing is printed until the whole file has been read, so a bad line never leaves half an answer. */
function decode(file: string, options: DecodeOptions): void {
  if (options.sigma && options.input !== 'llrs') throw new InputError('--sigma is for --input llrs.');
  const { plan, notes, setWarnings } = configuredCode(loadConfig(options));
  const { n, k } = plan.code;
  const frames = llrFrames(readNumbers(file, LIMIT_MB), plan.code, file, (how) => notes.push(`${file} ${how}.`));
  const payloads = Array.from(frames, (frame) => decodeFrame(plan, inputWords(frame, plan, options)).join(''));
  printCodeNotes([...notes, ...scalingNotes(options, plan)], setWarnings);
  printResult(options, { n, k, payloads }, () => payloads.join('\n'));
}

export function register(command: Command): void {
  command
    .argument(
      '<file>',
      `text with a frame or a value on each line, or .npy; negative for a sent 1 (up to ${LIMIT_MB} MB)`,
    )
    .addOption(
      new Option('--input <kind>', "the values: the hardware's whole numbers, samples about ±1, or real LLRs")
        .choices(VALUE_KINDS)
        .default('quantised'),
    )
    .option('--sigma <number>', 'the noise σ that the LLRs are for (default: estimated for each frame)', positiveNumber)
    .option('--invert', 'a positive value stands for a 1, as in GNU Radio and in the logits of Sionna');
  addJsonOption(addConfigOptions(command)).action(decode);
  addExamples(
    command,
    'decode llrs.txt --design opsc-1024',
    'decode samples.csv --input samples --set design.n=8 --set design.k=4',
    'decode llrs.npy --input llrs --set design.n=256 --set design.k=128 --set design.frozen=5g --set design.systematic=false',
  );
}
