import type { DecoderPlan } from '../code/types.js';
import { buildGraph, type Graph } from './graph.js';
import { analyseLanes, type LaneUse } from './lanes.js';
import { type HardwareOptions, techniquesOf } from './options.js';
import { type Schedule, scheduleGraph } from './schedule.js';
import { type Line, planLines } from './storage.js';

/** The graph with the result of every pass: all that the Verilog is printed from. */
export interface Pipeline {
  options: HardwareOptions;
  graph: Graph;
  lanes: LaneUse;
  schedule: Schedule;
  lines: Line[];
}

export async function buildPipeline(plan: DecoderPlan, options: HardwareOptions): Promise<Pipeline> {
  const graph = buildGraph(plan, techniquesOf(options));
  const lanes = analyseLanes(graph);
  const schedule = await scheduleGraph(graph, lanes, options);
  return { options, graph, lanes, schedule, lines: planLines(graph, lanes, schedule, options) };
}
