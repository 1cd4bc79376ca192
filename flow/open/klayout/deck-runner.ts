import type { RunPlan } from '../../backend.js';
import { captureOnce, findPrograms, isAtLeast } from '../../install/programs.js';
import { PROGRAMS } from '../../tools/known-tools.js';
import { gdsObstacle } from './check-stage.js';

export interface KlayoutProgram {
  file: string;
  version: string;
}

/** Why this run has no rule deck to run, if it has none. */
export function deckObstacle({ tech, config }: RunPlan): string | undefined {
  if (config.checks?.drc === false) return 'checks.drc is false';
  if (!tech.drc) return 'the technology names no rule deck';
  if (!tech.drc.deck) return `the rule deck could not be fetched; "opsc-flow tech install ${tech.name}" tries again`;
  return gdsObstacle(tech);
}

/**
 * The whole KLayout, named in `tools.klayout` or on PATH, or else what to install. The wheel will not do: it has
 * neither Ruby, in which decks are written, nor a window.
 */
export async function findKlayoutProgram(oldest: string, named?: string): Promise<KlayoutProgram | string> {
  const { names, versionFlag, versionPattern } = PROGRAMS.klayout;
  const passedOver: string[] = [];
  for (const file of [...(named && named !== 'pinned' ? [named] : []), ...names].flatMap(findPrograms)) {
    const { ok, text } = await captureOnce(file, [versionFlag]);
    const version = ok ? versionPattern.exec(text)?.[1] : undefined;
    if (version && isAtLeast(version, oldest)) return { file, version };
    passedOver.push(version ? `the one found is ${version}` : 'the one found does not start');
  }
  const found = passedOver.length > 0 ? `; ${passedOver[0]}` : '';
  return `install KLayout ${oldest} or newer, from klayout.de or as the package klayout, and put it on PATH${found}`;
}
