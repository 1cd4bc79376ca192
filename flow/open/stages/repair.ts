import type { RunPlan } from '../../backend.js';
import type { Stage } from '../../engine/stage.js';
import { periodNs } from '../../stages/constraints.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import { openRoadStage } from '../openroad/stage.js';

/** What repair keeps in hand for the wires that later steps find: a share of the period, and of a hold buffer's delay. */
export function repairMargins(plan: RunPlan): { setupMarginNs: number; holdMargin: number } {
  return { setupMarginNs: plan.config.timing.setupMargin * periodNs(plan), holdMargin: plan.config.timing.holdMargin };
}

export function repairSettings({ config }: RunPlan): Record<string, string | number | boolean> {
  return Object.fromEntries(Object.entries(config.timing).map(([key, value]) => [`timing.${key}`, value]));
}

/** Ends a run that stops at the clock tree. */
export function repairStage(plan: RunPlan, openroad: Tool): Stage {
  return openRoadStage(plan, openroad, {
    name: 'repair',
    from: 'cts',
    procedures: ['buffer-tree', 'hold', 'repair'],
    corners: 'all',
    timed: true,
    data: { batchRepair: plan.config.timing.repair === 'batch', ...repairMargins(plan) },
    settings: repairSettings(plan),
    cost: costOf(plan, { seconds: 500, memoryMb: 10000, diskMb: 800 }),
  });
}
