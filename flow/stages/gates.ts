import type { RunPlan } from '../backend.js';
import type { Stage } from '../engine/stage.js';
import type { Tool } from '../tools/locate.js';
import { analysed } from './analysis.js';
import { costOf } from './cost.js';
import { openRoadStage } from './openroad-stage.js';

/** Writes the netlist of the last stage reached, so that it can be simulated while the timer works. */
export function gatesStage(plan: RunPlan, openroad: Tool): Stage {
  return openRoadStage(plan, openroad, {
    name: 'gates',
    from: analysed(plan).from,
    procedures: [],
    corners: 'none',
    outputs: ['netlist.v'],
    cost: costOf(plan, { seconds: 30, memoryMb: 2000, diskMb: 400, threads: 1 }),
  });
}
