/** What a back end measured, before any of it is judged. Whatever it did not measure is null or an empty list. */
export interface Measurements {
  /** The last implementation stage that finished. */
  stage: string | null;
  parasitics: 'extracted' | 'global-route' | 'placement' | 'none';
  /** Without fill and tap cells. */
  instances: number | null;
  cellAreaMm2: number | null;
  dieAreaMm2: number | null;
  die: { widthUm: number; heightUm: number } | null;
  wireLengthUm: number | null;
  timing: CornerTiming[];
  /** At the run's corner. */
  worstPath: { from: string; to: string; slackNs: number; points: PathPoint[] } | null;
  /** Setup slack of the endpoints at the run's corner. */
  slackHistogram: { fromNs: number; toNs: number; endpoints: number }[];
  drcViolations: number | null;
  routingOverflow: number | null;
  /** At the run's corner and the target clock. */
  power: { internalW: number; switchingW: number; leakageW: number } | null;
  activity: {
    source: 'netlist-simulation' | 'vcd' | 'saif' | 'vectorless';
    frames: number | null;
    /** The share of cell pins whose activity came from the source, from 0 to 1. */
    coverage: number | null;
  } | null;
  /** Named sequential, combinational, clock (the tree's buffers and gates) and buffer (on data nets). */
  cellClasses: CellShare[];
  /** By the design's own groups, such as the level of the decoding tree. */
  cellGroups: CellShare[];
  vtSpread: { name: string; instances: number }[];
  steps: StepSummary[];
  /** Flip-flops and latches. */
  registers: { total: number; gated: number } | null;
  checks: Check[];
  /** Absolute paths. */
  files: { layoutPng?: string; gds?: string; netlist?: string };
}

export interface CornerTiming {
  corner: string;
  setupSlackNs: number | null;
  holdSlackNs: number | null;
  /** The fastest clock at which every setup check of this corner is met. */
  fmaxHz: number | null;
}

export interface PathPoint {
  pin: string;
  cell: string;
  arrivalNs: number;
}

export interface CellShare {
  name: string;
  instances: number;
  areaMm2: number;
  /** At the target clock. */
  dynamicW: number | null;
  leakageW: number | null;
}

export interface StepSummary {
  stage: string;
  instances: number;
  cellAreaMm2: number;
  /** Cell area over core area. */
  density: number | null;
  /** Cells that the stage added, by purpose: setup, hold, clock, transition and so on. */
  added: Record<string, number>;
}

export interface Check {
  /** routing, overflow, antenna, power-grid, ir-drop, slew, capacitance, pulse-width, unconstrained, clock-gating. */
  name: string;
  status: 'passed' | 'failed' | 'not-run';
  /** A count of violations, or the measured value in `unit`. */
  value: number | null;
  unit?: string;
  /** For `not-run`, why not. */
  note?: string;
}
