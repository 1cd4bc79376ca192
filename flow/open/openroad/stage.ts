import fs from 'node:fs';
import path from 'node:path';
import type { RunPlan } from '../../backend.js';
import { groundedSpef, profileOf } from '../../closure/profile.js';
import type { Command, Json, Stage, StageContext, StageCost } from '../../runner/stage.js';
import { constraintScripts, ioDelayNs, throwRefusal } from '../../stages/constraints.js';
import { END_MARKER, labelled } from '../../stages/conventions.js';
import { customConstraints, hookScripts } from '../../stages/user-scripts.js';
import type { Corner } from '../../tech/technology.js';
import { wireOf } from '../../tech/wires.js';
import type { Tool } from '../../tools/locate.js';
import { renderTemplate } from '../../tools/templates.js';
import { cellChoices, extremeCorners } from './cell-choices.js';
import { progressOf } from './log.js';
import { procedureScripts } from './procedures.js';
import { setupCornersOf } from './setup-corners.js';
import { wireScales } from './wire-scales.js';

export interface OpenRoadStep {
  name: string;
  /** By default the one of its name. */
  template?: string;
  /** The stage whose database it loads. */
  from: string;
  alsoNeeds?: string[];
  /** The procedures it uses, by their files' names. What those use comes with them. */
  procedures: string[];
  /** The corners whose libraries it loads. Reading them takes seconds, so a step that needs no timer loads none. */
  corners: 'none' | 'run' | 'slowest' | 'extremes' | 'all';
  /** Whether it reads the constraints. One that does not is shared by runs at different clocks. */
  timed?: boolean;
  data?: object;
  scripts?: Record<string, string>;
  settings?: Record<string, Json>;
  files?: Record<string, string>;
  /** By default the database. */
  outputs?: string[];
  cost: StageCost;
  resumable?: boolean;
  progress?: Command['progress'];
  /** Adds to the metrics that the script wrote. */
  after?(context: StageContext, log: string, metrics: Record<string, Json>): Promise<object> | object;
}

/** What every stage that saves the database reports. */
export interface DatabaseMetrics {
  instances: number;
  cellAreaUm2: number;
  density: number | null;
  added: Record<string, number>;
}

function libraryData(plan: RunPlan, corners: Corner[]): object {
  return {
    corners: corners.map(({ name, libs, derate, rc }) => ({
      name,
      libs,
      derates: [derate.early, derate.late],
      rcName: rc.name,
      groundedSpef: groundedSpef(plan, rc.name),
      wireScale: wireScales(plan.tech, rc),
    })),
    cornerNames: corners.map(({ name }) => name),
  };
}

export function timerData(plan: RunPlan): object {
  const { routing, cells } = plan.tech;
  const rc = (wire: { ohmPerUm?: number; ffPerUm?: number }): object => ({
    kohmPerUm: (wire.ohmPerUm ?? 0) / 1000,
    pfPerUm: (wire.ffPerUm ?? 0) / 1000,
  });
  return {
    layers: routing.layers.filter((layer) => layer.ohmPerUm && layer.ffPerUm).map((l) => ({ name: l.name, ...rc(l) })),
    wires: (['signal', 'clock'] as const).map((kind) => ({ kind, ...rc(wireOf(plan.tech, `${kind}Wire`)) })),
    vias: routing.vias,
    dontUse: cells.dontUse,
    isConstrained: customConstraints(plan).length > 0,
    ioDelayNs: ioDelayNs(plan),
  };
}

function loadedCorners(plan: RunPlan, which: OpenRoadStep['corners']): Corner[] {
  const { used } = plan.corner;
  if (which === 'none') return [];
  if (which === 'run') return [used];
  if (which === 'slowest') return setupCornersOf(plan).slice(0, 1);
  if (which === 'extremes') return extremeCorners(plan);
  const others = plan.tech.corners.filter(({ name }) => name !== used.name);
  return [used, ...others.sort((a, b) => a.name.localeCompare(b.name))];
}

const cellScripts = new WeakMap<RunPlan, string>();

/** A stage that is one OpenROAD script: it loads a database, acts, and writes `metrics.json`. */
export function openRoadStage(plan: RunPlan, openroad: Tool, step: OpenRoadStep): Stage {
  const { config, design, tech } = plan;
  const { used } = plan.corner;
  const corners = loadedCorners(plan, step.corners);
  const procedures = procedureScripts([...(step.timed ? ['sta', 'wire-load'] : []), ...step.procedures]);
  const tapCell = corners.length > 1 ? (tech.cells.tap?.cell ?? null) : null;
  const data = {
    ...libraryData(plan, corners),
    sourced: [...procedures.keys(), 'libraries.tcl', 'cells.tcl'],
    tapCell,
    from: step.from,
    signsOff: step.name === 'timing',
    top: design.top,
    clockPort: design.clockPort,
    clockless: design.clockless ?? false,
    routing: tech.routing,
    fillsGaps: profileOf(plan).fillsGaps,
    timed: step.timed ?? false,
    endMarker: END_MARKER,
    ...step.data,
  };
  const render = (name: string, extra: object = {}): [string, string] => [
    name,
    renderTemplate(`openroad/${name}`, { ...data, ...extra }, config.templates),
  ];
  if (!cellScripts.has(plan)) cellScripts.set(plan, render('cells.tcl', cellChoices(plan))[1]);
  const script = `${step.name}.tcl`;
  const scripts = Object.fromEntries([
    [script, render(`${step.template ?? step.name}.tcl`)[1]],
    ...['libraries.tcl', ...(tapCell ? ['tap.lib'] : [])].map((name) => render(name)),
    ...procedures,
    ['cells.tcl', cellScripts.get(plan) as string],
    ...(step.timed ? [render('timer.tcl', timerData(plan)), ...Object.entries(constraintScripts(plan))] : []),
  ]);
  const command: Command = {
    ...openroad.command(script),
    tool: 'openroad',
    log: `${step.name}.log`,
    endMarker: END_MARKER,
    errorPattern: /^(\[ERROR|Error)/,
    progress: step.progress ?? progressOf,
  };
  const timing = step.timed ? { clock: plan.clockHz, 'timing.ioDelay': config.timing.ioDelay } : undefined;
  return {
    name: step.name,
    needs: [step.from, ...(step.alsoNeeds ?? [])],
    reads: {
      settings: { tech: tech.name, corner: used.name, ...timing, ...step.settings },
      files: Object.assign({}, ...corners.map(({ library, libs }) => labelled(`Liberty ${library}`, libs)), step.files),
      tools: { openroad: openroad.version },
    },
    scripts: { ...scripts, ...hookScripts(plan, step.name), ...step.scripts },
    command,
    outputs: step.outputs ?? ['design.odb'],
    cost: step.cost,
    resumable: step.resumable,
    async run(context: StageContext): Promise<Json> {
      await context.exec(command).catch((error: unknown) => throwRefusal(context.dir, error));
      const read = (name: string): string => fs.readFileSync(path.join(context.dir, name), 'utf8');
      const { notices, ...metrics } = JSON.parse(read('metrics.json')) as { notices: string[] };
      for (const notice of notices) context.warn(notice);
      return { ...metrics, ...(await step.after?.(context, read(command.log), metrics)) };
    },
  };
}
