import type { RunPlan } from '../../backend.js';
import { gdsObstacle } from './check-stage.js';

/** Why this run has no rule deck to run, if it has none. */
export function deckObstacle({ tech, config }: RunPlan): string | undefined {
  if (config.checks?.drc === false) return 'checks.drc is false';
  if (!tech.drc) return 'the technology names no rule deck';
  if (!tech.drc.deck) return `the rule deck could not be fetched; "opsc-flow tech install ${tech.name}" tries again`;
  return gdsObstacle(tech);
}
