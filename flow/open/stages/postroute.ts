import fs from 'node:fs';
import path from 'node:path';
import type { RunPlan } from '../../backend.js';
import { profileOf } from '../../closure/profile.js';
import type { Json, Stage, StageContext } from '../../runner/stage.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import { type DatabaseMetrics, openRoadStage } from '../openroad/stage.js';
import { goalOf, type LoopMetrics, repairSettings } from './repair.js';
import { extractedCorners, type RouteMetrics, routingStep } from './route.js';

/** Extracted wires are known, so only the rerouted ones need a margin: this share of that before routing. */
const MARGIN_SHARE = 0.5;

type Added = DatabaseMetrics['added'];
type Routed = DatabaseMetrics & RouteMetrics & { notices: string[] };

function readJson<Value>(...parts: string[]): Value {
  return JSON.parse(fs.readFileSync(path.join(...parts), 'utf8')) as Value;
}

/** Makes the kept round's files the stage's own, and gives its metrics with the cells that the rounds up to it added. */
function deliver(context: StageContext, keptRound: number, outputs: readonly string[]): object {
  const folderOf = (round: number): string => path.join(context.dir, round ? `round-${round}` : 'inputs/route');
  for (const name of outputs) {
    const [source, target] = [fs.realpathSync(path.join(folderOf(keptRound), name)), path.join(context.dir, name)];
    fs.rmSync(target, { force: true });
    fs.copyFileSync(source, target, fs.constants.COPYFILE_FICLONE);
  }
  const added: Added = {};
  for (let round = 1; round <= keptRound; round++) {
    const routed = readJson<Routed>(folderOf(round), 'metrics.json');
    for (const notice of routed.notices) context.warn(notice);
    const counts = [readJson<Added>(folderOf(round), 'added.json'), routed.added].flatMap((each) =>
      Object.entries(each),
    );
    for (const [purpose, count] of counts) added[purpose] = (added[purpose] ?? 0) + count;
  }
  const { notices: _, ...kept } = readJson<Routed>(folderOf(keptRound), 'metrics.json');
  return { ...kept, added };
}

export function fixesAfterRouting(plan: RunPlan): boolean {
  const { route, timing } = plan.config;
  return route.postRoutePasses > 0 && timing.repair === 'batch' && extractedCorners(plan).length > 0;
}

/** The closure loop on the extracted wires. */
export function postrouteStage(plan: RunPlan, openroad: Tool, onTracks = false): Stage {
  const routing = routingStep(plan, openroad, onTracks);
  const mostRounds = plan.config.route.postRoutePasses;
  const goal = goalOf(plan);
  const wireRounds = profileOf(plan).hurriesToWires ? 1 : goal.marginRounds;
  const timer = costOf(plan, { seconds: 1800, memoryMb: 14000, diskMb: 12000 });
  return openRoadStage(plan, openroad, {
    ...routing,
    name: 'postroute',
    from: 'route',
    procedures: ['loop', 'extracted-wires', 'spef', ...routing.procedures],
    corners: 'all',
    timed: true,
    data: {
      ...routing.data,
      spefNames: routing.outputs.flatMap((file) => /(.*)\.spef$/.exec(file)?.[1] ?? []),
      goal: { ...goal, setupMargin: MARGIN_SHARE * goal.setupMargin, wireRounds, mostRounds },
    },
    settings: { ...routing.settings, ...repairSettings(plan), 'route.postRoutePasses': mostRounds },
    // The timer stays loaded while the router runs.
    cost: {
      ...routing.cost,
      ...timer,
      threads: routing.cost.threads,
      memoryMb: (timer.memoryMb ?? 0) + (routing.cost.memoryMb ?? 0),
    },
    after: (context: StageContext, _, metrics: Record<string, Json>): object =>
      deliver(context, metrics.keptRound as LoopMetrics['keptRound'], routing.outputs),
  });
}
