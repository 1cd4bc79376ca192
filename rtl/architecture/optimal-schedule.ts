/**
 * The schedule that stores the fewest bits. Every constraint bounds the difference of two stages, so the linear
 * programme's vertices are whole numbers and the simplex method's answer is exact.
 */
import type { Highs } from 'highs';
import type { Delay } from './delay-model.js';
import type { Graph, Operation } from './graph.js';
import { type LaneUse, storedBits } from './lanes.js';

interface Limits {
  delay: Delay;
  budgetNs: number;
  depth?: number;
}

/** The first operations on each path from `start` that no longer fit in its stage. */
function outOfReach(start: Operation, { delay, budgetNs }: Limits): Operation[] {
  const ready = new Map([[start, Math.max(...start.reads.map(delay))]]);
  const beyond = new Set<Operation>();
  const waiting = [start];
  while (waiting.length > 0) {
    const operation = waiting.sort((a, b) => b.id - a.id).pop() as Operation;
    if (beyond.has(operation)) continue;
    const startNs = ready.get(operation) as number;
    for (const read of operation.result.reads) {
      const next = read.operation;
      const endNs = startNs + delay(read);
      if (startNs > 0 && delay(read) > 0 && endNs > budgetNs) beyond.add(next);
      if (!ready.has(next)) waiting.push(next);
      ready.set(next, Math.max(endNs, ready.get(next) ?? 0));
    }
  }
  return [...beyond];
}

function linearProgramme(graph: Graph, lanes: LaneUse, limits: Limits): string {
  const costs = graph.operations.map(() => 0);
  const rows: string[] = [];
  const follows = (later: Operation, earlier: Operation, cycles: number): void => {
    rows.push(`s${later.id} - s${earlier.id} >= ${cycles}`);
  };
  for (const signal of graph.signals) {
    let previous = signal.source;
    for (const read of signal.reads) {
      costs[read.operation.id] += storedBits(read, lanes);
      if (previous) {
        costs[previous.id] -= storedBits(read, lanes);
        follows(read.operation, previous, Number(read.operation.kind === 'output'));
      }
      previous = read.operation;
    }
  }
  for (const operation of graph.operations) {
    for (const later of outOfReach(operation, limits)) follows(later, operation, 1);
  }
  const output = graph.operations.length - 1;
  // The valid pipeline stores a bit in every stage.
  costs[output] += 1;
  if (limits.depth !== undefined) rows.push(`s${output} = ${limits.depth - 1}`);
  const objective = costs.map((cost, id) => `${cost < 0 ? '-' : '+'} ${Math.abs(cost)} s${id}`);
  return ['Minimize', 'bits:', ...objective, 'Subject To', ...rows, 'End'].join('\n');
}

let solver: Promise<Highs> | undefined;

export async function optimalStages(graph: Graph, lanes: LaneUse, limits: Limits): Promise<number[]> {
  // The package's types describe its CommonJS build; as an ES module its default export is the loader itself.
  solver ??= import('highs').then((highs) => (highs.default as unknown as () => Promise<Highs>)());
  const solution = (await solver).solve(linearProgramme(graph, lanes, limits), { solver: 'simplex' });
  if (solution.Status !== 'Optimal') throw new Error(`The scheduler's linear programme ended as ${solution.Status}.`);
  // The solver may give a stage of -0.
  return graph.operations.map(({ id }) => Math.abs(Math.round(solution.Columns[`s${id}`].Primal)));
}
