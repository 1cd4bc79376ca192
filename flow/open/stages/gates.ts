import type { RunPlan } from '../../backend.js';
import type { Stage } from '../../engine/stage.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import type { Analysed } from '../analysis.js';
import { openRoadStage } from '../openroad/stage.js';

/** Writes the netlist of the last stage reached, so that it can be simulated while the timer works. */
export function gatesStage(plan: RunPlan, openroad: Tool, on: Analysed): Stage {
  return openRoadStage(plan, openroad, {
    name: 'gates',
    from: on.from,
    procedures: [],
    corners: 'none',
    outputs: ['netlist.v'],
    cost: costOf(plan, { seconds: 30, memoryMb: 2000, diskMb: 400, threads: 1 }),
  });
}
