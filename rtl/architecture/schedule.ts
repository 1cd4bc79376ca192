/** Register reduction and balancing: gives every operation its pipeline stage. */
import { type Delay, modelDelay, reserveOf } from './delay-model.js';
import type { Graph, Operation, Read } from './graph.js';
import type { LaneUse } from './lanes.js';
import { optimalStages } from './optimal-schedule.js';
import { type HardwareOptions, techniquesOf } from './options.js';

export interface Schedule {
  /** By operation id. Stage 0 follows the input register, and the output's stage follows the output register. */
  stages: number[];
  /** Cycles from the input register's input to the output register's output. */
  depth: number;
  /** The logic that one stage may hold. */
  budgetNs: number;
  /** For each read, the longest path that starts there and stays in its stage. */
  remainingNs: Map<Read, number>;
  /** The delay model's estimate of the longest path, registers included. */
  periodNs: number;
}

const OWN_STAGE = new Set(['f', 'g', 'candidates', 'spc', 'rep']);
const unbalancedDelay: Delay = ({ operation }: Read) => Number(OWN_STAGE.has(operation.kind));

/** Starts every operation as early as it fits, which gives the least depth. One that fits no stage gets its own. */
function earliestStages(graph: Graph, delay: Delay, budget: number): number[] {
  const stages: number[] = [];
  const ready: number[] = [];
  const stageOf = (operation: Operation | undefined): number => (operation ? stages[operation.id] : 0);
  for (const operation of graph.operations) {
    const { reads } = operation;
    const earlier = reads.map((read) => read.signal.reads[read.signal.reads.indexOf(read) - 1]?.operation);
    let stage = Math.max(...reads.map(({ signal }) => stageOf(signal.source)), ...earlier.map(stageOf));
    const start = ({ signal: { source } }: Read): number =>
      source && stageOf(source) === stage ? ready[source.id] : 0;
    const overruns = (read: Read): boolean => start(read) > 0 && delay(read) > 0 && start(read) + delay(read) > budget;
    if (operation.kind === 'output' || reads.some(overruns)) stage++;
    stages.push(stage);
    ready.push(Math.max(...reads.map((read) => start(read) + delay(read))));
  }
  return stages;
}

function depthOf(stages: number[]): number {
  return stages[stages.length - 1] + 1;
}

/** The depth with a stage for every operation that takes time. */
export function deepestPipeline(graph: Graph, { delayModel }: HardwareOptions): number {
  return depthOf(earliestStages(graph, modelDelay(delayModel, graph.plan.code.n), 0));
}

/** The least logic per stage at which the pipeline is no deeper than `depth`. */
function budgetForDepth(graph: Graph, delay: Delay, depth: number): number {
  let tooLittle = 0;
  let enough = graph.operations.flatMap(({ reads }) => reads).reduce((sum, read) => sum + delay(read), 1);
  while (enough - tooLittle > 1e-4) {
    const budget = (tooLittle + enough) / 2;
    if (depthOf(earliestStages(graph, delay, budget)) <= depth) enough = budget;
    else tooLittle = budget;
  }
  return enough;
}

function remainingDelays(graph: Graph, stages: number[], delay: Delay): Map<Read, number> {
  const remaining = new Map<Read, number>();
  for (const { id, reads, result } of graph.operations.toReversed()) {
    const chained = result.reads.filter(({ operation }) => stages[operation.id] === stages[id]);
    const after = Math.max(0, ...chained.map((read) => remaining.get(read) as number));
    for (const read of reads) remaining.set(read, delay(read) + after);
  }
  return remaining;
}

export async function scheduleGraph(graph: Graph, lanes: LaneUse, options: HardwareOptions): Promise<Schedule> {
  const { delayModel, clockHz, timingMargin = 0, balancing = true, depth } = options;
  const delay = modelDelay(delayModel, graph.plan.code.n);
  const budgetNs =
    depth === undefined
      ? (1e9 / clockHz) * (1 - timingMargin) * (1 - reserveOf(graph.plan.code.n)) - delayModel.registerNs
      : budgetForDepth(graph, delay, depth);

  let stages = balancing ? earliestStages(graph, delay, budgetNs) : earliestStages(graph, unbalancedDelay, 1);
  if (balancing && techniquesOf(options, graph.plan).schedule === 'optimal') {
    stages = await optimalStages(graph, lanes, { delay, budgetNs, depth });
  } else if (depth !== undefined) {
    // Where no budget gives the very depth, the payload waits: it is the narrowest thing to store.
    stages[stages.length - 1] = depth - 1;
  }
  const remainingNs = remainingDelays(graph, stages, delay);
  const periodNs = delayModel.registerNs + [...remainingNs.values()].reduce((a, b) => Math.max(a, b));
  return { stages, depth: depthOf(stages), budgetNs, remainingNs, periodNs };
}
