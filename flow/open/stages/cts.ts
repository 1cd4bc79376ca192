import type { RunPlan } from '../../backend.js';
import type { Stage } from '../../engine/stage.js';
import { periodNs } from '../../stages/constraints.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import { openRoadStage } from '../openroad/stage.js';
import { repairMargins } from './repair.js';

export function ctsStage(plan: RunPlan, openroad: Tool): Stage {
  const { builder, slewFactor } = plan.config.cts;
  const { repair, setupMargin } = plan.config.timing;
  const timed = builder === 'openroad' || repair === 'batch';
  return openRoadStage(plan, openroad, {
    name: 'cts',
    from: 'place',
    procedures: ['buffer-tree', 'clock-tree', 'repair', 'sizing'],
    corners: timed ? 'run' : 'none',
    timed,
    data: {
      balancedTree: builder === 'balanced',
      slewFactor,
      batchRepair: repair === 'batch',
      periodNs: periodNs(plan),
      ...repairMargins(plan),
    },
    settings: {
      'cts.builder': builder,
      'cts.slewFactor': slewFactor,
      'timing.repair': repair,
      'timing.setupMargin': setupMargin,
    },
    cost: costOf(plan, { seconds: 280, memoryMb: 7400, diskMb: 800, threads: 1 }),
  });
}
