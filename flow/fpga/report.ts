/** What the `fpga` command found, and how it is shown. */
import { formatClock, formatCount, formatThroughput, MISSING, significant } from '../../signoff/format.js';
import { renderText } from '../../signoff/tables/render.js';
import type { Point } from '../ber/points.js';
import type { Resources } from './resources.js';
import type { Synthesis } from './synthesise.js';

export interface FpgaResult {
  schema: 1;
  n: number;
  k: number;
  architecture: string;
  /** The decoder's latency, and the encoder's, in cycles. */
  depth: number;
  encoderPasses: number;
  /** What the Vivado script aims for. No tool here times the platform. */
  part: string;
  targetClockHz: number;
  /** The folder written to, and its files relative to it. */
  out: string;
  files: string[];
  simulation: Point | null;
  synthesis: Synthesis | null;
  /** The paper's figures, for its code (1024,854). */
  published: typeof PAPER_BLOCKS;
}

export const PAPER_BLOCKS: ({ block: string } & Partial<Resources>)[] = [
  { block: 'encoder', luts: 1848, flipFlops: 1825 },
  { block: 'decoder', luts: 95653, flipFlops: 50843, blockRams: 143 },
];

function resourceRow(name: string, { luts, memoryLuts, flipFlops, blockRams, dsps }: Partial<Resources>): string[] {
  return [
    name,
    ...[luts, memoryLuts, flipFlops, blockRams, dsps].map((count) =>
      count === undefined ? MISSING : formatCount(count),
    ),
  ];
}

function synthesisText({ tool, family, blocks, total }: Synthesis): string {
  return renderText({
    title: `Resources on ${family}, by ${tool}; not placed or timed`,
    columns: ['Block', 'LUTs', 'of them memory', 'Flip-flops', 'BRAM (18 Kb)', 'DSPs'],
    rows: [
      ...blocks.map((entry) => resourceRow(entry.block, entry)),
      resourceRow('total', total),
      ...PAPER_BLOCKS.map((entry) => resourceRow(`published (1024,854) ${entry.block}`, entry)),
    ],
  });
}

function simulationText({ ebn0Db, frames, frameErrors, bitErrors, fer, ber }: Point): string {
  return (
    `Simulated in Verilator at ${ebn0Db} dB: ${formatCount(frames)} frames, ${formatCount(frameErrors)} wrong ` +
    `(FER ${significant(fer)}), with ${formatCount(bitErrors)} wrong bits (BER ${significant(ber)})`
  );
}

export function fpgaText({ n, k, depth, part, targetClockHz, out, simulation, synthesis }: FpgaResult): string {
  return [
    `Wrote the test platform for the (${n},${k}) decoder, depth ${depth}, to ${out}`,
    `vivado.tcl there aims for ${formatClock(targetClockHz)} on ${part}, which would test ` +
      `${formatThroughput((k * targetClockHz) / 1e9)} of payload`,
    ...(simulation ? [simulationText(simulation)] : []),
    ...(synthesis ? ['', synthesisText(synthesis)] : []),
    ...(simulation || synthesis ? [] : ['Add --simulate to run it in Verilator, or --synth to count its resources.']),
  ].join('\n');
}
