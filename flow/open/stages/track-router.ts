/** The flow's own detailed router, and when a run uses it. */
import type { RunPlan } from '../../backend.js';
import { InputError } from '../../errors.js';
import { readTrackRules } from '../../formats/lef/track-rules.js';
import { findTool, locateTool, type Tool } from '../../tools/locate.js';
import type { NativeEngine } from './engine.js';

export const TRACK_ROUTER: NativeEngine = {
  name: 'track-router',
  folder: 'router',
  variable: 'OPSC_TRACK_ROUTER',
  optimisation: '-O2',
};

/** The compiler that builds it, if this run uses it. Only the pinned OpenROAD is known to read its wires rightly. */
export async function trackRouterCompiler(plan: RunPlan, openroad: Tool): Promise<Tool | undefined> {
  const { tools, route } = plan.config;
  if (plan.dryRun || (route.router ?? plan.tech.routing.router) !== 'tracks') return undefined;
  if (!route.router) return openroad.source === 'wheel' ? (await findTool('cxx', tools)).tool : undefined;
  if (openroad.source === 'wheel') return locateTool('cxx', tools);
  throw new InputError(`route.router: tracks needs the pinned OpenROAD, and this run uses ${openroad.location}.`);
}

/** By layer, as `track-floor.tcl` takes them. */
export function trackRulesData({ tech }: RunPlan): (string | number[])[] {
  return readTrackRules(tech.techLef, tech.routing.extraRules).flatMap((rules) => [
    rules.layer,
    [
      rules.spacingUm,
      rules.endGapUm,
      rules.facingSideUm,
      rules.facingGapUm,
      rules.staggerSideUm,
      rules.staggerUm,
      rules.cutSpacingUm,
    ],
  ]);
}
