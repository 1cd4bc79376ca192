import { spawnSync } from 'node:child_process';
import { execa } from 'execa';
import { readTechnology } from '../../flow/tech/load.js';
import { planDecoder } from '../../rtl/code/plan.js';
import { generateDecoder } from '../../rtl/index.js';
import { testbenchSource } from '../../rtl/verilog/testbench.js';
import { scratch } from '../support/cli.js';

export const hasIcarus = !spawnSync('iverilog', ['-V']).error;
export const { delayModel } = readTechnology('nangate45');

export function plan(code) {
  const usual = { designSigma: 0.4732, llrBits: 5, quantisation: 'paper', lossBudgetDb: 0.04 };
  return planDecoder({ ...usual, shortcuts: true, shortcutLimit: 32, ...code });
}

export function hardware(options) {
  return { architecture: 'paper', delayModel, clockHz: 500e6, ...options };
}

export function generate(code, options) {
  return generateDecoder(plan(code), hardware(options));
}

/** Compiles and runs Verilog files in Icarus, and gives what they print. */
export async function icarus(files, cwd = scratch(files)) {
  await execa('iverilog', ['-g2005', '-o', 'run.vvp', ...Object.keys(files)], { cwd });
  return (await execa('vvp', ['run.vvp'], { cwd, reject: false })).stdout;
}

/** Runs the generated test bench: back to back, a reset in mid-stream, gaps, and a frame alone. */
export function simulate(decoder, frames = 18, sources = decoder.sources) {
  return icarus({ ...sources, 'tb.v': testbenchSource(decoder.plan, decoder.summary.depth, frames) });
}
