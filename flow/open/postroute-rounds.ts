/** The rounds of post-route fixing: when to go on, and which round's design to keep. */
import type { DatabaseMetrics } from './openroad/stage.js';
import type { RouteMetrics } from './stages/route.js';

export type Routed = DatabaseMetrics & RouteMetrics;

/** What timing a round's design found, and what was then changed for the next round. */
export interface Fix {
  setupTnsNs: number;
  holdTnsNs: number;
  overloadedNets: number;
  added: Record<string, number>;
  /** Missing if nothing was changed. */
  reroutedNets?: number;
}

export interface Round {
  routed: Routed;
  fix: Fix;
}

/** A net beyond its limit weighs as much as this share of a period of TNS. */
const OVERLOAD_WEIGHT = 0.05;
/** A round gains if it leaves at most this share of the best round's faults. */
const GAINING_SHARE = 0.9;
/** New wires can break what was met, so one round without gain does not end the fixing. */
const MOST_STALLS = 2;
/** A design that misses setup by more, summed over its endpoints in periods for each cell, is far from its clock. */
const MOST_TNS_PER_CELL = 0.002;

function wireFaults({ routed }: Round): number {
  return routed.drcViolations + (routed.antennaViolations ?? 0);
}

function timingFaults({ fix }: Round, periodNs: number): number {
  return -(fix.setupTnsNs + fix.holdTnsNs) / periodNs + OVERLOAD_WEIGHT * fix.overloadedNets;
}

/** No timing is worth a fault in the wires. Of equal rounds the earliest is kept. */
export function bestRound(rounds: readonly Round[], periodNs: number): number {
  const order = (a: Round, b: Round): number =>
    wireFaults(a) - wireFaults(b) || timingFaults(a, periodNs) - timingFaults(b, periodNs);
  return rounds.indexOf(rounds.toSorted(order)[0]);
}

export function isWorthAnotherRound(rounds: readonly Round[], periodNs: number): boolean {
  const { fix, routed } = rounds[rounds.length - 1];
  if (fix.reroutedNets === undefined || wireFaults(rounds[0]) > 0) return false;
  if (-fix.setupTnsNs / periodNs > Math.max(1, MOST_TNS_PER_CELL * routed.instances)) return false;
  if (rounds.length <= MOST_STALLS) return true;
  const least = (some: readonly Round[]): number => timingFaults(some[bestRound(some, periodNs)], periodNs);
  return least(rounds) <= GAINING_SHARE * least(rounds.slice(0, -MOST_STALLS));
}

/** The cells that the rounds up to this one added, by purpose. */
export function addedUpTo(rounds: readonly Round[], last: number): Record<string, number> {
  const added: Record<string, number> = {};
  const steps = [...rounds.slice(0, last).map(({ fix }) => fix), ...rounds.slice(1, last + 1).map((r) => r.routed)];
  for (const [purpose, count] of steps.flatMap((step) => Object.entries(step.added))) {
    added[purpose] = (added[purpose] ?? 0) + count;
  }
  return added;
}
