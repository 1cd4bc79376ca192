import type { RunResult } from '../result.js';
import { areaOf } from './entry.js';

/** Throughput, area and energy, signed so that less is better. A run that did not close has none. */
function costsOf(result: RunResult | undefined): number[] | null {
  if (result?.status !== 'closed') return null;
  const { throughputGbps, energyPjPerBit } = result;
  const area = areaOf(result);
  return throughputGbps === null || area === null || energyPjPerBit === null
    ? null
    : [-throughputGbps, area, energyPjPerBit];
}

/** For each run, whether it closed and no other is at least as good in all three figures and better in one. */
export function paretoFront(results: readonly (RunResult | undefined)[]): boolean[] {
  const all = results.map(costsOf);
  const beats = (a: readonly number[], b: readonly number[]): boolean =>
    a.every((cost, at) => cost <= b[at]) && a.some((cost, at) => cost < b[at]);
  return all.map((costs) => costs !== null && !all.some((other) => other !== null && beats(other, costs)));
}
