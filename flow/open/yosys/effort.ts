/** Which logic is mapped for speed, and how hard: decided round by round from the estimate of the last mapping. */
import type { End, Estimate } from './estimate.js';

/** From the smallest to the fastest. Logic with no effort has Brent-Kung adders, which the mapping for area thins out. */
export const EFFORTS: readonly { adder: string; script: string }[] = [
  { adder: 'han-carlson', script: 'effort1.abc' },
  { adder: 'sklansky', script: 'effort2.abc' },
  { adder: 'kogge-stone', script: 'effort3.abc' },
];

export interface Choice {
  /** By `module/name`, the effort, from 1 up, for the logic that feeds that end. */
  efforts: ReadonlyMap<string, number>;
  /** The registers, by the same name, that keep their enables. */
  ungated: ReadonlySet<string>;
}

export const NO_CHOICE: Choice = { efforts: new Map(), ungated: new Set() };

/** A gain of less than this share of the period is within the estimate's error, and is not worth any area. */
const LEAST_GAIN = 0.015;

function keyOf({ module, name }: End): string {
  return `${module}/${name}`;
}

/** Every end that is still late gets the next effort. */
export function withMoreEffort(choice: Choice, { late }: Estimate): Choice | undefined {
  const raised = late
    .map((end): [string, number] => [keyOf(end), (choice.efforts.get(keyOf(end)) ?? 0) + 1])
    .filter(([, effort]) => effort <= EFFORTS.length);
  return raised.length > 0 ? { ...choice, efforts: new Map([...choice.efforts, ...raised]) } : undefined;
}

/** Leaves out the clock gates whose enables miss the clock by more than any other path does. */
export function withoutLateGates(choice: Choice, { lateGates, dataSlackNs }: Estimate): Choice | undefined {
  const gates = lateGates.filter(([{ slackNs }]) => slackNs < dataSlackNs).map((ends) => ends.map(keyOf));
  const added = gates.flat().filter((key) => !choice.ungated.has(key));
  if (added.length === 0) return undefined;
  // The enable now ends at every register's multiplexer, so each gets the effort that the gate had.
  const shared = gates.flatMap((keys) => {
    const effort = keys.reduce((most, key) => Math.max(most, choice.efforts.get(key) ?? 0), 1);
    return keys.map((key): [string, number] => [key, effort]);
  });
  return { efforts: new Map([...choice.efforts, ...shared]), ungated: new Set([...choice.ungated, ...added]) };
}

export function isBetter(next: Estimate, best: Estimate, periodNs: number): boolean {
  if (next.slackNs >= 0) return best.slackNs < 0 || next.areaUm2 < best.areaUm2;
  return next.slackNs > best.slackNs + (next.areaUm2 > best.areaUm2 ? LEAST_GAIN * periodNs : 0);
}
