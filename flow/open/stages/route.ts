import type { RunPlan } from '../../backend.js';
import type { Stage } from '../../engine/stage.js';
import { labelled } from '../../stages/conventions.js';
import { costOf } from '../../stages/cost.js';
import type { RcCorner } from '../../tech/technology.js';
import type { Tool } from '../../tools/locate.js';
import { wireLengthUm } from '../openroad/log.js';
import { openRoadStage } from '../openroad/stage.js';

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

export function routeStage(plan: RunPlan, openroad: Tool): Stage {
  const { detailIterations } = plan.config.route;
  const extracted = extractedCorners(plan);
  return openRoadStage(plan, openroad, {
    name: 'route',
    from: 'groute',
    procedures: ['routing'],
    corners: 'none',
    data: {
      detailIterations,
      antennaDiode: plan.tech.cells.antennaDiode ?? null,
      extractions: extracted.map(({ name, rulesFile, scale }) => [name, rulesFile, scale]),
    },
    settings: { 'route.detailIterations': detailIterations },
    files: labelled(
      'extraction rules',
      extracted.map(({ rulesFile }) => rulesFile),
    ),
    outputs: ['design.odb', ...extracted.map(({ name }) => `${name}.spef`)],
    cost: costOf(plan, { seconds: 30000, memoryMb: 40000, diskMb: 6000 }),
    after: (_, log: string) => ({ wireLengthUm: wireLengthUm(log) }),
  });
}
