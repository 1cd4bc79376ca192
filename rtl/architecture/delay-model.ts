/** How long each operation takes in a technology. `opsc-flow calibrate` measures the figures. */
import { z } from 'zod';
import type { Read } from './graph.js';

const delayNs = z.number().min(0);

const fitSchema = z.strictObject({
  baseNs: z.number(),
  perBitNs: z.number().default(0),
  perLevelNs: z.number().default(0),
  perBitLevelNs: z.number().default(0),
});

const cellsSchema = z.strictObject({ f: fitSchema, g: fitSchema, spc: fitSchema, rep: fitSchema });

export const delayModelSchema = z
  .strictObject({
    registerNs: delayNs.describe('What a stage loses to its registers: clock to output, setup and skew'),
    xorNs: delayNs.describe('One level of partial sums'),
    selectNs: delayNs.describe("From a partial sum to G's result"),
    pickNs: delayNs.describe("From a partial sum to the one of G's candidates that it picks"),
    compact: cellsSchema.describe('Cells mapped for area'),
    fast: cellsSchema.describe('Cells mapped for speed'),
    ringRead: fitSchema.describe("How much later a ring's output settles than a register's"),
    wireNs: delayNs.describe('A buffered wire across the die of a decoder with N = 1024'),
    gateNs: z.number().positive().optional().describe('The median logic gate at a fanout of 4, for the default clock'),
    fastestFlavour: z
      .number()
      .positive()
      .max(1)
      .optional()
      .describe("A gate's delay in the fastest Vt flavour, as a share of that in the slowest"),
    corners: z
      .record(z.string(), z.number().positive())
      .optional()
      .describe("A gate's delay at each library corner, over that at the corner of these figures"),
  })
  .describe('Delays for scheduling. In a fit, a bit is a magnitude bit of the input and a level doubles the length');

export type DelayModel = z.output<typeof delayModelSchema>;
export type Fit = z.output<typeof fitSchema>;

export function fitNs(fit: Fit, magnitudeBits: number, length: number): number {
  const levels = Math.log2(length);
  return fit.baseNs + fit.perBitNs * magnitudeBits + (fit.perLevelNs + fit.perBitLevelNs * magnitudeBits) * levels;
}

/** The model with every delay `factor` times as long. */
export function scaledModel({ fastestFlavour, corners, ...delays }: DelayModel, factor: number): DelayModel {
  return JSON.parse(JSON.stringify(delays), (_, ns) => (typeof ns === 'number' ? ns * factor : ns));
}

/** A decoder's width as a share of that at N = 1024: its area grows about as N^1.4. */
function span(length: number): number {
  return (length / 1024) ** 0.7;
}

/** A buffered wire from one corner of the die to the other. */
export function crossingNs(model: DelayModel, n: number): number {
  return model.wireNs * span(n);
}

/**
 * The wire between a node and its child. A small node is a cluster, and the wire crosses half of it. A large node's
 * lanes tile the whole die, and the wire only joins neighbouring tiles. Their stored LLRs pull small nodes apart, so
 * where the placer minds only the wires' length, no hop averages less than a sixth of the die. From N = 512 a decoder is
 * placed by timing, and the least hop is that with which the full-size one closes after routing.
 */
function hopNs(model: DelayModel, nodeLength: number, n: number): number {
  const least = n >= 512 ? 1 / 20 : span(n) / 6;
  return model.wireNs * Math.max(least, Math.min(span(nodeLength) / 2, span(n) / Math.sqrt(nodeLength)));
}

/**
 * The share of the period kept for where the fit errs, which over a long stage is about 5%. In a longer code the
 * allowance for wires covers that.
 */
export function reserveOf(n: number): number {
  return n <= 32 ? 0.05 : 0;
}

/** The time from one input of an operation to its result. */
export type Delay = (read: Read) => number;

export function modelDelay(model: DelayModel, n: number): Delay {
  return ({ operation: { kind, node, reads, fast, span: apart = 0 }, port }: Read): number => {
    const hop = hopNs(model, node.length, n);
    // A partial sum travels out to the stored LLRs before the result travels back.
    const hops = port === 'z' ? 2 * hop : hop;
    const cells = fast ? model.fast : model.compact;
    // Below the sizes that it was fitted on, a line can fall to zero; no cell is quicker than one gate.
    const cellNs = (fit: Fit, length = 1): number => Math.max(model.xorNs, fitNs(fit, node.bits - 1, length));
    switch (kind) {
      case 'f':
      case 'g':
        return (port === 'z' ? Math.min(model.selectNs, cellNs(cells.g)) : cellNs(cells[kind])) + hops;
      case 'candidates':
        return cellNs(cells.g);
      case 'pick':
        return model.pickNs + hops;
      case 'spc':
      case 'rep':
        return cellNs(cells[kind], node.length);
      case 'choose':
        return model.pickNs;
      case 'combine':
        return (reads.length > 1 ? model.xorNs : 0) + hop;
      case 'butterfly':
        // Its wire crosses half of a small node, and in a large one as many tiles as its lanes are apart.
        return model.xorNs + model.wireNs * Math.min(span(node.length) / 2, span(n) * Math.sqrt(apart / node.length));
      case 'join':
        return hop;
      case 'r1':
      case 'output':
        return 0;
    }
  };
}
