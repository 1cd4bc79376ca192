import type { Measurements } from '../../../signoff/measurements.js';

/** The figures that a report states. One that it does not state is absent, never zero. */
export interface ReportMetrics {
  /** Cell area, without the estimated area of nets. */
  area_um2?: number;
  instances?: number;
  sequential_instances?: number;
  /** The worst slack, positive when timing is met. */
  wns_ns?: number;
  tns_ns?: number;
  violating_paths?: number;
  density_percent?: number;
  total_power_w?: number;
  leakage_power_w?: number;
  internal_power_w?: number;
  switching_power_w?: number;
  clock_gating_instances?: number;
  gated_flip_flops?: number;
  total_flip_flops?: number;
  drc_violations?: number;
  connectivity_violations?: number;
  antenna_violations?: number;
}

export type ReportedPath = NonNullable<Measurements['worstPath']>;

/** What only some layouts add to the common figures. */
export interface ReportDetails {
  /** Which check the slack belongs to. */
  check?: 'setup' | 'hold';
  /** Worst slack by analysis view. */
  viewSlackNs?: Record<string, number>;
  /** TNS and the count of failing endpoints, by analysis view. */
  viewTotals?: Record<string, { tnsNs: number; failing: number }>;
  worstPath?: ReportedPath;
  /** Nets over their limit, by rule: `max_tran`, `max_cap` and so on. */
  ruleViolations?: Record<string, number>;
  clockPeriodNs?: number;
  voltageV?: number;
  /** The file that activity came from; null when the report says that there was none. */
  activityFile?: string | null;
  /** From 0 to 1. */
  activityCoverage?: number;
  powerGroups?: { name: string; dynamicW: number; leakageW: number }[];
  /** Without fill and tap cells. */
  logicAreaUm2?: number;
  dieAreaUm2?: number;
  wireLengthUm?: number;
}

export interface Reading {
  metrics: ReportMetrics;
  details?: ReportDetails;
  /** What had to be supposed, such as a unit that the report does not print. */
  assumptions?: string[];
}

export type ReportKind =
  | 'area'
  | 'gates'
  | 'qor'
  | 'timing'
  | 'timing-summary'
  | 'power'
  | 'clock-gating'
  | 'design-summary'
  | 'drc'
  | 'connectivity'
  | 'antenna';

export interface Report extends Required<Reading> {
  kind: ReportKind;
  /** From the banner, which some reports lack. */
  tool: string | null;
  version: string | null;
  design: string | null;
  command: string | null;
}

export type TimeUnit = 'ps' | 'ns';

export interface ParseOptions {
  /** For reports that print times without a unit. */
  timeUnit?: TimeUnit;
}

/** One way in which the tools print one kind of report. */
export interface Layout {
  kind: ReportKind;
  /** Matches the one line by which the layout is known. */
  anchor: RegExp;
  /** Whether the anchor appears many times in one report, as it does for timing paths. */
  repeats?: boolean;
  /** `at` is the index of the anchor's line. Returns nothing if the text turns out to be of another kind. */
  read(lines: readonly string[], at: number, options: ParseOptions): Reading | undefined;
}

/** A report of a known layout is damaged. The parser adds the file's name. */
export class ReportFault extends Error {
  override name = 'ReportFault';
}
