import { InputError } from '../errors.js';

/** For one sweep or suite. */
const MAX_RUNS = 1000;

export type Axis<Value> = readonly [key: string, values: readonly Value[]];

export function sizeOf(axes: readonly Axis<unknown>[]): number {
  return axes.reduce((size, [, values]) => size * values.length, 1);
}

export function checkSize(runs: number, what: string): void {
  if (runs > MAX_RUNS) throw new InputError(`${what} has ${runs} runs, over the limit of ${MAX_RUNS}. Split it.`);
}

/** Every combination of the axes' values; the last axis changes fastest. Check the size first. */
export function combinations<Value>(axes: readonly Axis<Value>[]): [key: string, value: Value][][] {
  return axes.reduce<[string, Value][][]>(
    (points, [key, values]) =>
      points.flatMap((point) => values.map((value): [string, Value][] => [...point, [key, value]])),
    [[]],
  );
}
