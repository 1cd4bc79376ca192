import type { RunPlan } from '../../backend.js';
import type { Stage } from '../../engine/stage.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import type { Analysed } from '../analysis.js';
import { openRoadStage } from '../openroad/stage.js';

/** The timing views for whoever uses the block: a Liberty model at each corner, and SDF and SDC at the run's. */
export function handoverStage(plan: RunPlan, openroad: Tool, on: Analysed): Stage {
  return openRoadStage(plan, openroad, {
    name: 'handover',
    ...on,
    procedures: [],
    corners: 'all',
    timed: true,
    data: on,
    outputs: ['design.sdc', 'design.sdf', ...plan.tech.corners.map(({ name }) => `${name}.lib`)],
    cost: costOf(plan, { seconds: 1500, memoryMb: 14000, diskMb: 1500, threads: 1 }),
  });
}
