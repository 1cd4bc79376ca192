/** The flow's own placer, and when a run uses it. */
import type { RunPlan } from '../../backend.js';
import { profileOf } from '../../closure/profile.js';
import { macrosOf } from '../../macros/macro.js';
import { ioDelayNs } from '../../stages/constraints.js';
import { cellModels, fastestFlavour } from '../../tech/cell-models.js';
import { findTool, type Tool } from '../../tools/locate.js';
import { setupCornersOf } from '../openroad/setup-corners.js';
import type { NativeEngine } from './engine.js';

export const PLACER: NativeEngine = { name: 'placer', folder: 'placer', variable: 'OPSC_PLACER', optimisation: '-O3' };

/** Every `place` setting is an option of OpenROAD's placer, and so selects that. */
export function wantsPlacer(plan: RunPlan): boolean {
  const { timingDriven, routabilityDriven, patient } = plan.config.place;
  const asksOpenRoad = timingDriven || routabilityDriven || patient !== undefined;
  return profileOf(plan).placesByTiming && !asksOpenRoad && macrosOf(plan).length === 0 && !plan.dryRun;
}

/** The compiler that builds it, if this run uses it. */
export async function placerCompiler(plan: RunPlan): Promise<Tool | undefined> {
  return wantsPlacer(plan) ? (await findTool('cxx', plan.config.tools)).tool : undefined;
}

/** The variables of `placer.tcl`. */
export function placerData(plan: RunPlan): Record<string, number | string[]> {
  const { tech, config, clockHz } = plan;
  return {
    periodNs: 1e9 / clockHz,
    ioDelayNs: ioDelayNs(plan),
    speed: config.timing.multiVt ? fastestFlavour(tech, cellModels(setupCornersOf(plan)[0].libs)) : 1,
    lateLatches: tech.cells.latchHigh ? [tech.cells.latchHigh.cell] : [],
  };
}
