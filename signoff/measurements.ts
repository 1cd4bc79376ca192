import { z } from 'zod';

/** A quantity that may not have been measured. */
export const measured = z.number().nullable();

const cornerTiming = z.object({
  corner: z.string(),
  setupSlackNs: measured,
  holdSlackNs: measured,
  /** The fastest clock at which every setup check of this corner is met. */
  fmaxHz: measured,
});

const pathPoint = z.object({ pin: z.string(), cell: z.string(), arrivalNs: z.number() });

const cellShare = z.object({
  name: z.string(),
  instances: z.number(),
  areaMm2: z.number(),
  dynamicW: measured,
  leakageW: measured,
});

const stepSummary = z.object({
  stage: z.string(),
  instances: z.number(),
  cellAreaMm2: z.number(),
  /** Cell area over core area. */
  density: measured,
  /** Cells that the stage added, by purpose: setup, hold, clock, transition and so on. */
  added: z.record(z.string(), z.number()),
});

const check = z.object({
  /** routing, overflow, antenna, power-grid, ir-drop, slew, capacitance, pulse-width, unconstrained, clock-gating. */
  name: z.string(),
  status: z.enum(['passed', 'failed', 'not-run']),
  /** A count of violations, or the measured value in `unit`. */
  value: measured,
  unit: z.string().optional(),
  /** For `not-run`, why not. */
  note: z.string().optional(),
});

export const powerSplit = z.object({ internalW: z.number(), switchingW: z.number(), leakageW: z.number() });

export const measurementsSchema = z.object({
  /** The last implementation stage that finished. */
  stage: z.string().nullable(),
  parasitics: z.enum(['extracted', 'global-route', 'placement', 'none']),
  /** Without fill and tap cells. */
  instances: measured,
  cellAreaMm2: measured,
  dieAreaMm2: measured,
  die: z.object({ widthUm: z.number(), heightUm: z.number() }).nullable(),
  wireLengthUm: measured,
  timing: z.array(cornerTiming),
  /** At the run's corner. */
  worstPath: z.object({ from: z.string(), to: z.string(), slackNs: z.number(), points: z.array(pathPoint) }).nullable(),
  /** Setup slack of the endpoints at the run's corner. */
  slackHistogram: z.array(z.object({ fromNs: z.number(), toNs: z.number(), endpoints: z.number() })),
  drcViolations: measured,
  routingOverflow: measured,
  /** At the run's corner. */
  power: powerSplit.nullable(),
  activity: z
    .object({
      source: z.enum(['netlist-simulation', 'vcd', 'saif', 'vectorless']),
      frames: measured,
      /** The share of cell pins whose activity came from the source, from 0 to 1. */
      coverage: measured,
    })
    .nullable(),
  /** Named sequential, combinational, clock (the tree's buffers and gates) and buffer (on data nets). */
  cellClasses: z.array(cellShare),
  /** By the design's own groups, such as the level of the decoding tree. */
  cellGroups: z.array(cellShare),
  vtSpread: z.array(z.object({ name: z.string(), instances: z.number() })),
  steps: z.array(stepSummary),
  /** Flip-flops and latches. */
  registers: z.object({ total: z.number(), gated: z.number() }).nullable(),
  checks: z.array(check),
  /** Absolute paths from a back end; in a result, relative to the run's folder. */
  files: z.object({ layoutPng: z.string().optional(), gds: z.string().optional(), netlist: z.string().optional() }),
});

/**
 * What a back end measured, before any of it is judged. Whatever it did not measure is null or an empty list.
 * Slack and every power in it are for the target clock.
 */
export type Measurements = z.infer<typeof measurementsSchema>;
export type CornerTiming = z.infer<typeof cornerTiming>;
export type PathPoint = z.infer<typeof pathPoint>;
export type CellShare = z.infer<typeof cellShare>;
export type StepSummary = z.infer<typeof stepSummary>;
export type Check = z.infer<typeof check>;

/** The measurements of a run that measured nothing, for a back end to add to. */
export function noMeasurements(): Measurements {
  return {
    stage: null,
    parasitics: 'none',
    instances: null,
    cellAreaMm2: null,
    dieAreaMm2: null,
    die: null,
    wireLengthUm: null,
    timing: [],
    worstPath: null,
    slackHistogram: [],
    drcViolations: null,
    routingOverflow: null,
    power: null,
    activity: null,
    cellClasses: [],
    cellGroups: [],
    vtSpread: [],
    steps: [],
    registers: null,
    checks: [],
    files: {},
  };
}
