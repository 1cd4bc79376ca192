import type { Command } from 'commander';
import { planDecoder } from '../../../rtl/code/plan.js';
import { decodeFrame } from '../../../rtl/model/decoder.js';
import { llrFrames } from '../../../rtl/model/llr-file.js';
import { loadConfig } from '../../config/load.js';
import { codeOptions } from '../../design/opsc.js';
import { readText } from '../../text/read-text.js';
import { addConfigOptions, addExamples, addJsonOption, type ConfigOptions, type JsonOption } from '../options.js';
import { printNote, printResult } from '../output.js';

const LIMIT_MB = 256;

/** Nothing is printed until the whole file has been read, so a bad line never leaves half an answer. */
function decode(file: string, options: ConfigOptions & JsonOption): void {
  const plan = planDecoder(codeOptions(loadConfig(options)));
  const { n, k } = plan.code;
  const headings: number[] = [];
  const frames = llrFrames(readText(file, LIMIT_MB), plan, file, (line) => headings.push(line));
  const payloads = Array.from(frames, (words) => decodeFrame(plan, words).join(''));
  if (headings.length > 0) printNote(`note: ${file} is taken to have a heading, up to line ${headings.at(-1)}.`);
  printResult(options, { n, k, payloads }, () => payloads.join('\n'));
}

export function register(command: Command): void {
  command.argument('<file>', `one frame a line: N signed whole numbers, negative for a sent 1 (up to ${LIMIT_MB} MB)`);
  addJsonOption(addConfigOptions(command)).action(decode);
  addExamples(command, 'decode llrs.txt --design opsc-1024', 'decode llrs.csv --set design.n=8 --set design.k=4');
}
