import type { RunPlan } from '../../backend.js';
import { groundedSpef, keepsCoupling } from '../../closure/profile.js';
import { machineMemoryMb } from '../../runner/budget.js';
import type { Stage } from '../../runner/stage.js';
import { labelled } from '../../stages/conventions.js';
import { costOf, expectedCells } from '../../stages/cost.js';
import type { RcCorner } from '../../tech/technology.js';
import type { Tool } from '../../tools/locate.js';
import { routeProgress } from '../openroad/route-progress.js';
import { chooseTiling, leanTiling, type Tiling } from '../openroad/route-tiles.js';
import { type OpenRoadStep, openRoadStage } from '../openroad/stage.js';
import { trackRulesData } from './track-router.js';

export interface RouteMetrics {
  drcViolations: number;
  /** Null when the technology has no antenna rules. */
  antennaViolations: number | null;
  wireLengthUm: number | null;
}

/** The RC corners to extract: all of them, or none if any lacks its rules. */
export function extractedCorners({ tech }: RunPlan): (RcCorner & { rulesFile: string })[] {
  const distinct = [...new Map(tech.corners.map(({ rc }) => [rc.name, rc])).values()];
  const ruled = distinct.flatMap(({ rulesFile, ...rest }) => (rulesFile ? [{ ...rest, rulesFile }] : []));
  return ruled.length === distinct.length ? ruled.sort((a, b) => a.name.localeCompare(b.name)) : [];
}

type RoutingKey = 'procedures' | 'data' | 'settings' | 'files' | 'outputs' | 'resumable' | 'progress' | 'cost';

function tiling(plan: RunPlan, openroad: Tool): Tiling {
  const { executor, slurm } = plan.config;
  if (openroad.source === 'wheel') return leanTiling(expectedCells(plan));
  const { layers, signalLayers } = plan.tech.routing;
  const pitchUm = Math.min(...layers.flatMap(({ name, pitchUm }) => (name === signalLayers[0] ? pitchUm : [])));
  const memoryMb = executor.kind === 'slurm' ? slurm.memory : (executor.memory ?? machineMemoryMb());
  return chooseTiling(expectedCells(plan), pitchUm, memoryMb ?? Number.POSITIVE_INFINITY);
}

/** What a stage that routes in detail gives `openroad/routing.tcl`. */
export function routingStep(
  plan: RunPlan,
  openroad: Tool,
  onTracks: boolean,
): Required<Pick<OpenRoadStep, RoutingKey>> {
  const { detailIterations } = plan.config.route;
  const keepCoupling = keepsCoupling(plan);
  const extracted = extractedCorners(plan);
  const { size, memoryMb } = tiling(plan, openroad);
  const cost = costOf(plan, { seconds: 25000, memoryMb: 0, diskMb: 8000 });
  const onTracksCost = costOf(plan, { seconds: 750, memoryMb: 9000, diskMb: 8000, threads: 1 });
  return {
    cost: onTracks ? onTracksCost : { ...cost, memoryMb: (cost.memoryMb ?? 0) + memoryMb },
    procedures: [onTracks ? 'track-router' : 'router'],
    data: {
      detailIterations,
      tileSize: size,
      trackRules: onTracks ? trackRulesData(plan) : null,
      keepCoupling,
      antennaDiode: plan.tech.cells.antennaDiode ?? null,
      extractions: extracted.map(({ name, rulesFile, scale }) => [name, rulesFile, scale]),
    },
    settings: {
      'route.detailIterations': detailIterations,
      "the router's tile size": size,
      'route.router': onTracks ? 'tracks' : 'openroad',
      'route.keepCoupling': keepCoupling,
    },
    files: labelled(
      'extraction rules',
      extracted.map(({ rulesFile }) => rulesFile),
    ),
    outputs: [
      'design.odb',
      ...new Set(extracted.flatMap(({ name }) => [`${name}.spef`, `${groundedSpef(plan, name)}.spef`])),
    ],
    resumable: true,
    progress: routeProgress(),
  };
}

export function routeStage(plan: RunPlan, openroad: Tool, onTracks = false): Stage {
  const routing = routingStep(plan, openroad, onTracks);
  return openRoadStage(plan, openroad, {
    ...routing,
    outputs: [
      ...routing.outputs,
      'metrics.json',
      'drc.rpt',
      ...(extractedCorners(plan).length > 0 ? ['loads.txt'] : []),
    ],
    name: 'route',
    from: 'groute',
    corners: 'none',
  });
}
