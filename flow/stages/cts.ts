import type { RunPlan } from '../backend.js';
import type { Stage } from '../engine/stage.js';
import type { Tool } from '../tools/locate.js';
import { openRoadStage } from '../tools/openroad/stage.js';
import { costOf } from './cost.js';

export function ctsStage(plan: RunPlan, openroad: Tool): Stage {
  const { builder, slewFactor } = plan.config.cts;
  return openRoadStage(plan, openroad, {
    name: 'cts',
    from: 'place',
    procedures: ['buffer-tree', 'clock-tree'],
    corners: builder === 'openroad' ? 'run' : 'none',
    timed: builder === 'openroad',
    data: { balancedTree: builder === 'balanced', slewFactor },
    settings: { 'cts.builder': builder, 'cts.slewFactor': slewFactor },
    cost: costOf(plan, { seconds: 120, memoryMb: 3000, diskMb: 800, threads: 1 }),
  });
}
