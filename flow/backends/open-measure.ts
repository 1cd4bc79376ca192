import path from 'node:path';
import { type Check, type Measurements, noMeasurements } from '../../signoff/measurements.js';
import type { RunPlan } from '../backend.js';
import type { StageOutcome } from '../engine/stage.js';
import type { ActivityMetrics } from '../stages/activity.js';
import { analysed } from '../stages/analysis.js';
import type { FloorplanMetrics } from '../stages/floorplan.js';
import type { GrouteMetrics } from '../stages/groute.js';
import type { DatabaseMetrics } from '../stages/openroad-stage.js';
import type { PowerMetrics } from '../stages/power.js';
import type { RouteMetrics } from '../stages/route.js';
import type { TimingMetrics } from '../stages/timing.js';

interface Metrics {
  floorplan?: FloorplanMetrics;
  groute?: GrouteMetrics;
  route?: RouteMetrics;
  timing?: TimingMetrics;
  activity?: ActivityMetrics;
  power?: PowerMetrics;
}

/** The stages that save a database, with the step of `--to` that each one ends. */
const STEP_OF_STAGE: Record<string, string> = {
  netlist: 'synth',
  floorplan: 'floorplan',
  place: 'place',
  cts: 'cts',
  repair: 'repair',
  groute: 'groute',
  route: 'route',
};
/** The static drop allowed on the supply, as a share of its voltage. */
const IR_DROP_LIMIT = 0.05;

function counted(name: string, violations: number | null | undefined, whyNot: string): Check {
  if (violations === null || violations === undefined) return { name, status: 'not-run', value: null, note: whyNot };
  return { name, status: violations === 0 ? 'passed' : 'failed', value: violations };
}

function irDropCheck(plan: RunPlan, power: PowerMetrics | undefined, whyNot: string): Check {
  if (power?.irDropV === undefined) return counted('ir-drop', null, power?.brokenGrids ? 'the grid is broken' : whyNot);
  const status = power.irDropV <= IR_DROP_LIMIT * plan.corner.used.voltageV ? 'passed' : 'failed';
  return { name: 'ir-drop', status, value: power.irDropV * 1000, unit: 'mV' };
}

function gatingCheck(plan: RunPlan, power: PowerMetrics | undefined, whyNot: string): Check {
  if (!power?.registers?.total) return counted('clock-gating', null, whyNot);
  const { total, gated } = power.registers;
  if (gated === 0)
    return counted('clock-gating', null, plan.config.synth.clockGating ? 'nothing was gated' : 'it is off');
  return { name: 'clock-gating', status: 'passed', value: (100 * gated) / total, unit: '%' };
}

function checks(plan: RunPlan, { groute, route, timing, power }: Metrics, stage: string | null): Check[] {
  const early = `the run ended at ${stage ?? 'its start'}`;
  // Until the clock tree is built some nets are unbuffered, so electrical limits say nothing about the design.
  const clocked = analysed(plan).clocks === 'ideal' ? undefined : timing;
  const asked = plan.config.floorplan.gridChecks;
  const gridless =
    asked === false ? 'floorplan.gridChecks is off' : asked ? early : `${early}; floorplan.gridChecks runs it sooner`;
  return [
    counted('routing', route?.drcViolations, early),
    route
      ? counted('overflow', null, 'the detailed routing check replaces it')
      : counted('overflow', groute?.overflow, early),
    counted('antenna', route?.antennaViolations, route ? 'the technology has no antenna rules' : early),
    counted('power-grid', power?.brokenGrids, gridless),
    irDropCheck(plan, power, gridless),
    counted('slew', clocked?.slew, early),
    counted('capacitance', clocked?.capacitance, early),
    counted('pulse-width', clocked?.pulseWidth, early),
    counted('unconstrained', timing?.unconstrained, early),
    gatingCheck(plan, power, early),
  ];
}

function files(outcomes: readonly StageOutcome[]): Measurements['files'] {
  const inStage = (stage: string, file: string): string | undefined => {
    const outcome = outcomes.find(({ name }) => name === stage);
    return outcome && path.join(outcome.dir, file);
  };
  return {
    layoutPng: inStage('gds', 'layout.png') ?? inStage('picture', 'layout.png'),
    gds: inStage('gds', 'design.gds'),
    netlist: inStage('gates', 'netlist.v'),
  };
}

export function measureOpen(plan: RunPlan, outcomes: readonly StageOutcome[]): Measurements {
  const metrics = Object.fromEntries(outcomes.map(({ name, metrics }) => [name, metrics]));
  const { floorplan, groute, route, timing, activity, power } = metrics as Metrics;
  const steps = Object.entries(STEP_OF_STAGE)
    .filter(([name]) => name in metrics)
    .map(([name, stage]) => {
      const { instances, cellAreaUm2, density, added } = metrics[name] as unknown as DatabaseMetrics;
      return { stage, instances, cellAreaMm2: cellAreaUm2 / 1e6, density, added };
    });
  const last = steps.at(-1);
  const stage = timing && power ? plan.to : (last?.stage ?? null);
  return {
    ...noMeasurements(),
    stage,
    steps,
    parasitics: timing ? analysed(plan).parasitics : 'none',
    instances: last?.instances ?? null,
    cellAreaMm2: last?.cellAreaMm2 ?? null,
    dieAreaMm2: floorplan ? (floorplan.widthUm * floorplan.heightUm) / 1e6 : null,
    die: floorplan ? { widthUm: floorplan.widthUm, heightUm: floorplan.heightUm } : null,
    wireLengthUm: (route ?? groute)?.wireLengthUm ?? null,
    drcViolations: route?.drcViolations ?? null,
    routingOverflow: route ? null : (groute?.overflow ?? null),
    ...(timing && {
      timing: timing.corners.map(({ leastPeriodNs, ...slacks }) => ({
        ...slacks,
        fmaxHz: leastPeriodNs ? 1e9 / leastPeriodNs : null,
      })),
      worstPath: timing.worstPath,
      slackHistogram: timing.slackHistogram,
    }),
    ...(power && {
      power: power.power,
      cellClasses: power.cellClasses,
      cellGroups: power.cellGroups,
      vtSpread: power.vtSpread,
      registers: power.registers,
      activity: activity ? { source: activity.source, frames: activity.frames, coverage: power.coverage } : null,
    }),
    checks: checks(plan, metrics as Metrics, stage),
    files: files(outcomes),
  };
}
