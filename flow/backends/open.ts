import type { Backend, RunPlan } from '../backend.js';
import type { Stage } from '../engine/stage.js';
import type { Progress } from '../install/home.js';
import { activityStage } from '../stages/activity.js';
import { analysed } from '../stages/analysis.js';
import { ctsStage } from '../stages/cts.js';
import { finishStage } from '../stages/finish.js';
import { floorplanStage } from '../stages/floorplan.js';
import { gatesStage } from '../stages/gates.js';
import { gdsStage } from '../stages/gds.js';
import { grouteStage } from '../stages/groute.js';
import { netlistStage } from '../stages/netlist.js';
import { pictureStage } from '../stages/picture.js';
import { placeStage } from '../stages/place.js';
import { powerStage } from '../stages/power.js';
import { repairStage } from '../stages/repair.js';
import { routeStage } from '../stages/route.js';
import { rtlStage } from '../stages/rtl.js';
import { synthStage } from '../stages/synth.js';
import { timingStage } from '../stages/timing.js';
import { verifyStage } from '../stages/verify.js';
import { PROGRAMS } from '../tools/known-tools.js';
import { findTool, type Invocation, locateTool, type Tool, type ToolName } from '../tools/locate.js';
import { measureOpen } from './open-measure.js';

const STEPS = ['synth', 'floorplan', 'place', 'cts', 'groute', 'route', 'finish'];

/** A dry run installs nothing: a tool that is absent is called by its name, on the machine that the scripts go to. */
async function toolFor(plan: RunPlan, name: ToolName, progress: Progress): Promise<Tool> {
  if (!plan.dryRun) return locateTool(name, plan.config.tools, progress);
  const { tool } = await findTool(name, plan.config.tools);
  if (tool) return tool;
  const command = (...args: string[]): Invocation => ({
    file: name,
    args: [...PROGRAMS[name].before, ...args],
    env: {},
  });
  return { name, version: 'unknown', source: 'path', location: name, command };
}

async function layoutStages(plan: RunPlan, openroad: Tool, progress: Progress): Promise<Stage[]> {
  if (plan.to !== 'finish') return analysed(plan).parasitics === 'none' ? [] : [pictureStage()];
  return [finishStage(plan, openroad), gdsStage(plan, await toolFor(plan, 'klayout', progress))];
}

async function stages(plan: RunPlan, progress: Progress): Promise<Stage[]> {
  const yosys = await toolFor(plan, 'yosys', progress);
  const openroad = await toolFor(plan, 'openroad', progress);
  const physical = [netlistStage, floorplanStage, placeStage, ctsStage, grouteStage, routeStage];
  return [
    rtlStage(plan),
    ...(plan.design.stimulus?.kind === 'stream' ? [await verifyStage(plan, progress)] : []),
    synthStage(plan, yosys),
    ...physical.slice(0, STEPS.indexOf(plan.to) + 1).map((stage) => stage(plan, openroad)),
    ...(plan.to === 'cts' ? [repairStage(plan, openroad)] : []),
    timingStage(plan, openroad),
    gatesStage(plan, openroad),
    await activityStage(plan, 'gates'),
    powerStage(plan, openroad),
    ...(await layoutStages(plan, openroad, progress)),
  ];
}

/** Yosys, OpenROAD and KLayout. */
export const openBackend: Backend = { name: 'open', steps: STEPS, stages, measure: measureOpen };
