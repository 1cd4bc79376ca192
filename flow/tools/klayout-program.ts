import { captureOnce, findPrograms, isAtLeast } from '../install/programs.js';
import { PROGRAMS } from './known-tools.js';

export interface KlayoutProgram {
  file: string;
  version: string;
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
