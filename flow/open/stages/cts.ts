import type { RunPlan } from '../../backend.js';
import { profileOf } from '../../closure/profile.js';
import { fastTrunkCells } from '../../engines/optimiser/fast-trunk.js';
import type { Stage } from '../../runner/stage.js';
import { costOf } from '../../stages/cost.js';
import { cellModels } from '../../tech/cell-models.js';
import type { Tool } from '../../tools/locate.js';
import { setupCornersOf } from '../openroad/setup-corners.js';
import { openRoadStage } from '../openroad/stage.js';
import { goalOf, mayHaveOtherClocks } from './repair.js';

export function ctsStage(plan: RunPlan, openroad: Tool): Stage {
  const { builder, slewFactor } = plan.config.cts;
  const { repair, setupMargin } = plan.config.timing;
  const { fastTrunk, restructures } = profileOf(plan);
  const isFast = builder === 'balanced' && plan.config.timing.multiVt && (plan.config.cts.fastTrunk ?? fastTrunk);
  const trunk = isFast ? fastTrunkCells(plan.tech, cellModels(setupCornersOf(plan)[0].libs)) : undefined;
  return openRoadStage(plan, openroad, {
    name: 'cts',
    from: 'place',
    procedures: ['clock-tree', 'cones', 'placed-wires', 'resizer'],
    corners: 'slowest',
    timed: true,
    data: {
      openroadTree: builder === 'openroad',
      otherClocks: mayHaveOtherClocks(plan),
      slewFactor,
      trunk: Object.entries(trunk ?? {}).flat(),
      batchRepair: repair === 'batch',
      restructures,
      goal: goalOf(plan),
    },
    settings: {
      'cts.builder': builder,
      'cts.slewFactor': slewFactor,
      ...(trunk && { 'cts.fastTrunk': true }),
      'timing.closeAt': plan.config.timing.closeAt,
      'timing.repair': repair,
      'timing.setupMargin': setupMargin,
    },
    cost: costOf(plan, { seconds: 500, memoryMb: 9000, diskMb: 800, threads: 1 }),
  });
}
