import type { RunPlan } from '../../backend.js';
import type { Stage } from '../../engine/stage.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import { openRoadStage } from '../openroad/stage.js';

export function placeStage(plan: RunPlan, openroad: Tool): Stage {
  const { timingDriven, routabilityDriven } = plan.config.place;
  const { repair } = plan.config.timing;
  const { cells, routing } = plan.tech;
  const timed = timingDriven || repair === 'openroad';
  return openRoadStage(plan, openroad, {
    name: 'place',
    from: 'floorplan',
    procedures: ['buffer-tree', 'fanout'],
    corners: timed || routabilityDriven ? 'run' : 'none',
    timed,
    data: {
      timingDriven,
      routabilityDriven,
      batchRepair: repair === 'batch',
      pinLayers: routing.pinLayers,
      ties: [cells.tieHigh, cells.tieLow].map(({ cell, pin }) => `${cell}/${pin}`),
    },
    settings: {
      'place.timingDriven': timingDriven,
      'place.routabilityDriven': routabilityDriven,
      'timing.repair': repair,
    },
    cost: costOf(plan, { seconds: 520, memoryMb: 7000, diskMb: 800 }),
  });
}
