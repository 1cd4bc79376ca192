/** All that the flow does differently with a design's size. It follows the cells that synthesis counted. */
import type { RunPlan } from '../backend.js';
import { expectedCells } from '../stages/cost.js';

export interface Profile {
  name: 'small' | 'medium' | 'large';
  mostCells: number;
  /** A near miss after the clock tree also gets OpenROAD's repair, which swaps pins and clones gates, one at a time. */
  restructures: boolean;
  /** The flow's own placer keeps the critical paths short, which matters once a die takes much of a period to cross. */
  placesByTiming: boolean;
  /** At its own pace, OpenROAD's placer tangles long shift registers. */
  placesPatiently: boolean;
  /** Where the placer stops. In a large design it becomes unstable below these, and can treble the wires. */
  overflow: { patient: number; hasty: number };
  /** The clock's trunk is in the fastest Vt. A short tree gains too little for the leakage. */
  fastTrunk: boolean;
  /** Coupling capacitors are most of a SPEF file, and reading millions takes longer than the timing. */
  keepsCoupling: boolean;
  /** After placement no site is kept free beside each cell. Keeping it pushes whole regions of sized logic apart. */
  fillsGaps: boolean;
  /** The nets are renumbered by place, which saves about a twentieth of each extraction. */
  ordersNets: boolean;
  /** Where repair follows detailed routing, the global routes get one round, at the slowest and the fastest corner. */
  hurriesToWires: boolean;
  /** A run that ends with the clock tree first tries `timing.quickRepair`. */
  repairsQuickly: boolean;
  /** A try that misses setup by this share of the period on its global routes is not routed in detail. */
  lostShare: number;
  /** A near miss is built again for a faster clock. */
  rebuilds: boolean;
}

const MEDIUM: Profile = {
  name: 'medium',
  mostCells: 100_000,
  restructures: false,
  placesByTiming: false,
  placesPatiently: false,
  overflow: { patient: 0.1, hasty: 0.1 },
  fastTrunk: false,
  keepsCoupling: true,
  fillsGaps: false,
  ordersNets: false,
  hurriesToWires: false,
  repairsQuickly: false,
  lostShare: 0.05,
  rebuilds: true,
};

const LARGE: Profile = {
  name: 'large',
  mostCells: Number.POSITIVE_INFINITY,
  restructures: false,
  placesByTiming: true,
  placesPatiently: true,
  overflow: { patient: 0.15, hasty: 0.22 },
  fastTrunk: true,
  keepsCoupling: false,
  fillsGaps: true,
  ordersNets: true,
  hurriesToWires: true,
  repairsQuickly: true,
  lostShare: 0.02,
  rebuilds: false,
};

const PROFILES: readonly Profile[] = [{ ...MEDIUM, name: 'small', mostCells: 2000, restructures: true }, MEDIUM, LARGE];

export function profileOf(plan: Pick<RunPlan, 'config' | 'design' | 'cells'>): Profile {
  const forced = plan.config.timing.profile;
  return PROFILES.find(({ name, mostCells }) => (forced ? name === forced : expectedCells(plan) <= mostCells)) ?? LARGE;
}

/**
 * It may leave a fault at another corner, so the flow chooses it only where another try can follow, and not under a
 * user's constraints, whose fixed delays do not scale with the corner.
 */
export function repairsQuickly(plan: Pick<RunPlan, 'config' | 'design' | 'cells' | 'to'>): boolean {
  const { timing, adjust } = plan.config;
  const isChosen = timing.quickRepair ?? (adjust && timing.sdc === undefined && profileOf(plan).repairsQuickly);
  return isChosen && plan.to === 'cts' && timing.repair === 'batch';
}

export function keepsCoupling(plan: RunPlan): boolean {
  return plan.config.route.keepCoupling ?? profileOf(plan).keepsCoupling;
}

/** The stem of the SPEF file that has an RC corner's coupling capacitors grounded. */
export function groundedSpef(plan: RunPlan, rcName: string): string {
  return keepsCoupling(plan) ? `${rcName}.grounded` : rcName;
}
