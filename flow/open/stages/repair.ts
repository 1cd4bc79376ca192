import type { RunPlan } from '../../backend.js';
import { repairsQuickly } from '../../closure/profile.js';
import type { Stage } from '../../runner/stage.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import { usersTemplate } from '../../tools/templates.js';
import { openRoadStage } from '../openroad/stage.js';

/** What the loop found in one round, before it changed anything. The slack is at most the margin that it aims at. */
export interface LoopRound {
  wireFaults: number;
  overloadedNets: number;
  holdTnsNs: number;
  setupTnsNs: number;
  setupSlackNs: number;
}

export interface LoopMetrics {
  rounds: LoopRound[];
  keptRound: number;
  /** The worst setup slack after the last round's fixes, before their wires were made real. */
  setupLeftNs: number | null;
  /** The hold buffers that a data input has needed, on average. */
  buffersPerInput: number;
}

/** The optimiser's `goal`, as `loop.tcl` describes it. */
export interface Goal {
  setupMargin: number;
  holdMargin: number;
  slewMargin: number;
  wireMargin: number;
  marginRounds: number;
  wireRounds: number;
  mostRounds: number;
  timesLast: boolean;
}

const SLEW_MARGIN = 0.1;
/** After the rounds for margin, so many more may fix what still fails. */
const CLOSING_ROUNDS = 8;
/** Counted in delays of a hold buffer, a path's hold slack at another corner can be this much less than at the slowest. */
const HOLD_SPREAD = 0.75;

export function goalOf({ config: { timing, route } }: RunPlan): Goal {
  const { wireMargin = 0 } = route;
  return {
    setupMargin: timing.setupMargin,
    holdMargin: timing.holdMargin,
    // A slew grows no faster than its wire's capacitance.
    slewMargin: Math.max(SLEW_MARGIN, wireMargin / (1 + wireMargin)),
    wireMargin,
    marginRounds: route.repairPasses,
    wireRounds: route.repairPasses + CLOSING_ROUNDS,
    mostRounds: route.repairPasses + CLOSING_ROUNDS,
    timesLast: true,
  };
}

export function repairSettings({ config }: RunPlan): Record<string, string | number | boolean> {
  // The text of the user's SDC is in the stage's constraints, so where its files lie does not matter. A quick
  // repair shows in the script of the one stage that it changes.
  const { sdc: _, quickRepair: __, ...timing } = config.timing;
  return {
    ...Object.fromEntries(Object.entries(timing).map(([key, value]) => [`timing.${key}`, value])),
    'route.repairPasses': config.route.repairPasses,
    'route.wireMargin': config.route.wireMargin ?? 0,
  };
}

/** Only the timer can tell whether the user's constraints define further clocks. */
export function mayHaveOtherClocks({ config, design }: RunPlan): boolean {
  if (design.clockless) return true;
  return config.timing.sdc !== undefined || usersTemplate('constraints.sdc', config.templates) !== undefined;
}

/**
 * Ends a run that stops before routing, so that its figures are those of a repaired design: `presize` before
 * placement, `size` after it, and `repair` after the clock tree. With OpenROAD's repair that is also the one stage
 * that sees every corner.
 */
export function repairStage(plan: RunPlan, openroad: Tool, name: 'presize' | 'size' | 'repair' = 'repair'): Stage {
  const hasTree = name === 'repair';
  const isQuick = hasTree && repairsQuickly(plan);
  const seesAll = hasTree && !isQuick;
  const goal = goalOf(plan);
  return openRoadStage(plan, openroad, {
    name,
    template: 'repair',
    from: { presize: plan.to === 'synth' ? 'netlist' : 'floorplan', size: 'place', repair: 'cts' }[name],
    procedures: ['loop', name === 'presize' ? 'unplaced-wires' : 'placed-wires', hasTree ? 'resizer' : 'unclocked'],
    corners: seesAll ? 'all' : 'slowest',
    timed: true,
    data: {
      clocks: hasTree ? 'propagated' : 'ideal',
      otherClocks: mayHaveOtherClocks(plan),
      batchRepair: plan.config.timing.repair === 'batch',
      goal: isQuick ? { ...goal, holdMargin: goal.holdMargin + HOLD_SPREAD, timesLast: false } : goal,
    },
    settings: repairSettings(plan),
    cost: costOf(plan, { seconds: isQuick ? 300 : 700, memoryMb: seesAll ? 15000 : 8000, diskMb: 800, threads: 1 }),
  });
}
