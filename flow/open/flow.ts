import { isModelled } from '../activity/stream.js';
import type { RunPlan } from '../backend.js';
import type { Progress } from '../install/home.js';
import type { Stage } from '../runner/stage.js';
import { activityStage } from '../stages/activity.js';
import { rtlStage } from '../stages/rtl.js';
import { verifyStage } from '../stages/verify.js';
import type { Tool } from '../tools/locate.js';
import type { Analysed } from './analysis.js';
import { deckObstacle } from './klayout/obstacles.js';
import { ctsStage } from './stages/cts.js';
import { drcStage } from './stages/drc.js';
import { elaborateStage } from './stages/elaborate.js';
import { withEngine } from './stages/engine.js';
import { proveFinalStage, proveSynthStage } from './stages/equivalence.js';
import { finishStage } from './stages/finish.js';
import { floorplanStage } from './stages/floorplan.js';
import { gatesStage } from './stages/gates.js';
import { gdsStage } from './stages/gds.js';
import { grouteStage } from './stages/groute.js';
import { handoverStage } from './stages/handover.js';
import { defStage, layoutCheckStage } from './stages/layout-check.js';
import { modelStages } from './stages/model.js';
import { netlistStage } from './stages/netlist.js';
import { pictureStage } from './stages/picture.js';
import { placeStage } from './stages/place.js';
import { PLACER, placerCompiler } from './stages/placer.js';
import { fixesAfterRouting, postrouteStage } from './stages/postroute.js';
import { powerStage } from './stages/power.js';
import { remapStage } from './stages/remap.js';
import { repairStage } from './stages/repair.js';
import { extractedCorners, routeStage } from './stages/route.js';
import { synthStage } from './stages/synth.js';
import { timingStage } from './stages/timing.js';
import { TRACK_ROUTER, trackRouterCompiler } from './stages/track-router.js';
import { isElaborated, isRemapped } from './yosys/read.js';

/** What a stage is made from. */
export interface Makings {
  plan: RunPlan;
  on: Analysed;
  progress: Progress;
  yosys: Tool;
  openroad: Tool;
  /** Only a run to GDS looks for it. */
  klayout(): Promise<Tool>;
}

export interface FlowStep {
  name: string;
  /** The step of `--to` that it belongs to. Without one it is part of every run. */
  step?: string;
  /** For a stage that saves the database: the wires and the clock that are known by then. */
  leaves?: readonly [Analysed['parasitics'], Analysed['clocks']];
  when?(plan: RunPlan): boolean;
  /** It gives no stage if the tools at hand make it needless. */
  make(makings: Makings): Stage | Stage[] | Promise<Stage | undefined>;
}

const hasModel = ({ design }: RunPlan): boolean => isModelled(design.stimulus);
const endsUnplaced = ({ to }: RunPlan): boolean => to === 'synth' || to === 'floorplan';
const endsPlaced = ({ to }: RunPlan): boolean => to === 'place';
const repairsBeforeRouting = ({ to, config }: RunPlan): boolean => to === 'cts' || config.timing.repair === 'openroad';
const hasDeck = (plan: RunPlan): boolean => !deckObstacle(plan);
const proves = ({ config, dryRun }: RunPlan): boolean => config.checks?.equivalence !== false && !dryRun;
const provesRtl = (plan: RunPlan): boolean => proves(plan) && !plan.config.synth.retime;
const makesNoGds = ({ to }: RunPlan): boolean => to !== 'finish';

/** Makes a stage that routes in detail, with the router that the run uses. */
function routing(stageOf: (plan: RunPlan, openroad: Tool, onTracks: boolean) => Stage): FlowStep['make'] {
  return async ({ plan, openroad }: Makings) => {
    const cxx = await trackRouterCompiler(plan, openroad);
    return withEngine(stageOf(plan, openroad, cxx !== undefined), TRACK_ROUTER, cxx);
  };
}

/** Makes a stage that places or legalises, with the placer that the run uses. */
function placing(stageOf: (plan: RunPlan, openroad: Tool) => Stage): FlowStep['make'] {
  return async ({ plan, openroad }: Makings) => withEngine(stageOf(plan, openroad), PLACER, await placerCompiler(plan));
}

/** The open flow. Each stage follows those it needs. */
// biome-ignore format: it reads as a table
export const OPEN_FLOW: readonly FlowStep[] = [
  { name: 'rtl',       make: (m) => rtlStage(m.plan) },
  { name: 'verify',    when: hasModel, make: (m) => verifyStage(m.plan, m.progress) },
  { name: 'elaborate', step: 'synth',     when: isElaborated, make: (m) => elaborateStage(m.plan, m.yosys) },
  { name: 'synth',     step: 'synth',     make: (m) => synthStage(m.plan, m.yosys) },
  { name: 'remap',     step: 'synth',     when: isRemapped, make: (m) => remapStage(m.plan, m.yosys) },
  { name: 'netlist',   step: 'synth',     leaves: ['none', 'ideal'],              make: (m) => netlistStage(m.plan, m.openroad) },
  { name: 'floorplan', step: 'floorplan', leaves: ['none', 'ideal'],              make: (m) => floorplanStage(m.plan, m.openroad) },
  { name: 'presize',   step: 'synth',     leaves: ['none', 'ideal'],              make: (m) => repairStage(m.plan, m.openroad, 'presize'), when: endsUnplaced },
  { name: 'place',     step: 'place',     leaves: ['placement', 'ideal'],         make: placing(placeStage) },
  { name: 'size',      step: 'place',     leaves: ['placement', 'ideal'],         make: placing((plan, tool) => repairStage(plan, tool, 'size')), when: endsPlaced },
  { name: 'cts',       step: 'cts',       leaves: ['placement', 'propagated'],    make: placing(ctsStage) },
  { name: 'repair',    step: 'cts',       leaves: ['placement', 'propagated'],    make: placing(repairStage), when: repairsBeforeRouting },
  { name: 'groute',    step: 'groute',    leaves: ['global-route', 'propagated'], make: placing(grouteStage) },
  { name: 'route',     step: 'route',     leaves: ['extracted', 'propagated'],    make: routing(routeStage) },
  { name: 'postroute', step: 'route',     leaves: ['extracted', 'propagated'],    make: routing(postrouteStage), when: fixesAfterRouting },
  // These measure the last database that was saved.
  { name: 'timing',    make: (m) => timingStage(m.plan, m.openroad, m.on) },
  { name: 'gates',     make: (m) => gatesStage(m.plan, m.openroad, m.on) },
  { name: 'activity',  make: (m) => activityStage(m.plan, 'gates', 'opensta', m.on.clocks) },
  { name: 'power',     make: (m) => powerStage(m.plan, m.openroad, m.on) },
  { name: 'prove-synth', when: provesRtl, make: (m) => proveSynthStage(m.plan, m.yosys) },
  { name: 'prove-final', when: proves,    make: (m) => proveFinalStage(m.plan, m.yosys) },
  { name: 'def',       step: 'route',  when: makesNoGds, make: (m) => defStage(m.plan, m.openroad, m.on) },
  { name: 'picture',   step: 'place',  when: makesNoGds, make: () => pictureStage() },
  { name: 'finish',    step: 'finish', make: (m) => finishStage(m.plan, m.openroad, m.on) },
  { name: 'gds',       step: 'finish', make: async (m) => gdsStage(m.plan, await m.klayout()) },
  { name: 'model',     step: 'finish', make: (m) => modelStages(m.plan, m.openroad, m.on) },
  { name: 'handover',  step: 'finish', make: (m) => handoverStage(m.plan) },
  // These check the GDS, or the DEF of a run without one.
  { name: 'layout-check', step: 'route', when: ({ dryRun }) => !dryRun, make: (m) => layoutCheckStage(m.plan) },
  { name: 'drc',       step: 'finish', when: hasDeck,     make: async (m) => drcStage(m.plan, await m.klayout()) },
];

/** What `--to` may name, in order. */
export const STEPS: readonly string[] = [...new Set(OPEN_FLOW.flatMap(({ step }) => step ?? []))];

/** Whether a stage makes the design. The others measure it or hand it over. */
export function isBuilding({ step }: FlowStep): boolean {
  return step !== undefined && step !== 'finish';
}

/** The part of the flow that this run takes. */
export function stepsOf(plan: RunPlan): FlowStep[] {
  const reached = STEPS.slice(0, STEPS.indexOf(plan.to) + 1);
  return OPEN_FLOW.filter(({ step, when }) => (!step || reached.includes(step)) && (when?.(plan) ?? true));
}

export function analysed(plan: RunPlan): Analysed {
  const saved = stepsOf(plan).flatMap(({ name, leaves }) =>
    leaves ? [{ from: name, alsoNeeds: [], parasitics: leaves[0], clocks: leaves[1] }] : [],
  );
  const last = saved[saved.length - 1];
  if (last.parasitics !== 'extracted' || extractedCorners(plan).length > 0) return last;
  // Without extraction rules, the wires of the global routes have to serve.
  const estimated = saved.filter(({ parasitics }) => parasitics === 'global-route');
  return { ...last, parasitics: 'global-route', alsoNeeds: estimated.map(({ from }) => from) };
}
