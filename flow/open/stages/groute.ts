import type { RunPlan } from '../../backend.js';
import { profileOf } from '../../closure/profile.js';
import type { Stage } from '../../runner/stage.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import { routingOverflow, wireLengthUm } from '../openroad/log.js';
import { openRoadStage } from '../openroad/stage.js';
import { fixesAfterRouting } from './postroute.js';
import { goalOf, type LoopMetrics, repairSettings } from './repair.js';

export interface GrouteMetrics extends Partial<LoopMetrics> {
  overflow: number | null;
  wireLengthUm: number | null;
}

export function grouteStage(plan: RunPlan, openroad: Tool): Stage {
  const { congestionIterations } = plan.config.route;
  const { repair, closeAt } = plan.config.timing;
  const batchRepair = repair === 'batch';
  const hurries = profileOf(plan).hurriesToWires && ['route', 'finish'].includes(plan.to) && fixesAfterRouting(plan);
  const goal = { ...goalOf(plan), ...(hurries && { mostRounds: 1, timesLast: false }) };
  const perMillion = hurries ? { seconds: 1000, memoryMb: 19000 } : { seconds: 1600, memoryMb: 25000 };
  return openRoadStage(plan, openroad, {
    name: 'groute',
    from: batchRepair ? 'cts' : 'repair',
    procedures: ['loop', 'global-wires', 'resizer', 'extraction'],
    // OpenROAD's repair would close setup at every corner that it is given.
    corners: hurries ? 'extremes' : batchRepair || closeAt === 'all' ? 'all' : 'run',
    timed: true,
    data: { batchRepair, congestionIterations, goal, ordersNets: profileOf(plan).ordersNets },
    settings: { 'route.congestionIterations': congestionIterations, ...repairSettings(plan) },
    outputs: ['design.odb', 'routes.txt'],
    // OpenSTA's main thread spins while its workers run, so on a busy machine more threads only cost CPU time.
    cost: costOf(plan, { ...perMillion, diskMb: 1500, threads: 1 }),
    after: (_, log: string): GrouteMetrics => ({ overflow: routingOverflow(log), wireLengthUm: wireLengthUm(log) }),
  });
}
