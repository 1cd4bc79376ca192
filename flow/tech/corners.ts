import path from 'node:path';
import { InputError } from '../errors.js';
import { fold } from '../text/spelling.js';
import { matchesPattern } from './references.js';
import type { TechnologyFile } from './schema.js';
import type { Corner, CornerChoice, Technology } from './technology.js';

type LibraryCorner = TechnologyFile['libraryCorners'][number];

/** All that the choice of a corner looks at, and that a technology's file alone gives. */
export type CornerName = Pick<Corner, 'name' | 'process' | 'voltageV'>;

const VOLTAGE_RANGE_V = [0.2, 6] as const;

/** A library corner's sign-off corners. The one with its first RC corner bears its own name. */
function pairings({ rcCorners }: TechnologyFile, library: LibraryCorner): { suffix: string; rcName: string }[] {
  const names = library.rc ?? rcCorners.map(({ name }) => name);
  return names.map((rcName, index) => ({ suffix: index === 0 ? '' : `_${rcName}`, rcName }));
}

/** The sign-off corners that a technology has when all of it can be fetched. */
export function cornerNames(file: TechnologyFile): CornerName[] {
  return file.libraryCorners.flatMap((library) =>
    pairings(file, library).map(({ suffix }) => ({
      name: library.name + suffix,
      process: library.process,
      voltageV: library.voltageV,
    })),
  );
}

/** `resolve` gives a reference's installed files, or null if they could not be fetched. */
export function signoffCorners(
  file: TechnologyFile,
  resolve: (references: readonly string[]) => string[] | null,
): { corners: Corner[]; lacked: string[] } {
  const lacked: string[] = [];
  const corners = file.libraryCorners.flatMap((wanted) => {
    const standIn = resolve(wanted.libs) === null;
    const library = standIn ? file.libraryCorners[0] : wanted;
    const factor = standIn ? wanted.standInDerate : 1;
    const name = standIn ? `${library.name}_for_${wanted.process}` : library.name;
    if (standIn) {
      const instead = factor ? `; ${name} stands in: the ${library.name} library with its delays times ${factor}` : '';
      lacked.push(`the ${wanted.name} library${instead}`);
    }
    if (!factor) return [];
    const libs = resolve(library.libs) ?? [];
    const derated = (derate: number): number => Number((derate * factor).toPrecision(12));
    return pairings(file, wanted).map(({ suffix, rcName }): Corner => {
      const [{ rulesFile, scale }] = file.rcCorners.filter((rc) => rc.name === rcName);
      const ofFlavour = (pattern: string): string[] => libs.filter((f) => matchesPattern(path.basename(f), pattern));
      return {
        name: name + suffix,
        library: library.name,
        process: library.process,
        voltageV: library.voltageV,
        temperatureC: library.temperatureC,
        libs,
        libsByVt: Object.fromEntries(file.vt.map((flavour) => [flavour.name, ofFlavour(flavour.libPattern)])),
        rc: { name: rcName, rulesFile: (rulesFile && resolve([rulesFile])?.[0]) ?? null, scale },
        derate: { early: derated(file.derate.early), late: derated(file.derate.late) },
        standIn,
      };
    });
  });
  if (file.rcCorners.some(({ rulesFile }) => rulesFile && !resolve([rulesFile]))) {
    lacked.push('the extraction rules; wire parasitics are estimated, not extracted');
  }
  return { corners, lacked };
}

/** The voltage in a name such as tt0p8v, and the weight of its last digit. */
export function voltageIn(name: string): { voltageV: number; stepV: number } | undefined {
  const [, volts, decimals = ''] = /(\d+)(?:[p.](\d+))?v/i.exec(name) ?? [];
  return volts === undefined ? undefined : { voltageV: Number(`${volts}.${decimals}`), stepV: 10 ** -decimals.length };
}

function spell(process: string, voltageV: number): string {
  return `${process}${String(voltageV).replace('.', 'p')}${Number.isInteger(voltageV) ? 'p0' : ''}v`;
}

function choose<Each extends CornerName>(
  technology: string,
  corners: readonly Each[],
  request: string | undefined,
  strict: boolean,
): Omit<CornerChoice, 'used'> & { used: Each } {
  const named = request === undefined ? corners[0] : corners.find(({ name }) => fold(name) === fold(request));
  if (named) return { requested: named.name, requestedVoltageV: named.voltageV, used: named, exact: true, note: null };
  const listing = `Its corners are ${corners.map(({ name }) => name).join(', ')}.`;
  const [, process, voltage = ''] = /^([a-z]+)(\d+(?:[p.]\d+)?v)$/.exec(fold(request ?? '')) ?? [];
  const requestedVoltageV = voltageIn(voltage)?.voltageV ?? 0;
  const distance = ({ voltageV }: Each): number => Math.round(Math.abs(voltageV - requestedVoltageV) * 1e6);
  const [used] = corners
    .filter((each) => each.process === process)
    .sort((a, b) => distance(a) - distance(b) || a.voltageV - b.voltageV);
  if (!used || requestedVoltageV < VOLTAGE_RANGE_V[0] || requestedVoltageV > VOLTAGE_RANGE_V[1]) {
    throw new InputError(`${technology} has no corner "${request}". ${listing}`);
  }
  const requested = spell(process, requestedVoltageV);
  const exact = distance(used) === 0;
  const lack = `${technology} has no ${process} library at ${requestedVoltageV} V`;
  if (!exact && strict) throw new InputError(`${lack}, and --strict-corner allows no other voltage. ${listing}`);
  const note = exact ? null : `${lack}: the run closes at ${used.name} (${used.voltageV} V), the nearest it has.`;
  return { requested, requestedVoltageV, used, exact, note };
}

/** The name of the library corner that serves a `--corner`, from the technology's file alone. */
export function libraryFor(file: TechnologyFile, request: string | undefined): string {
  const corners = file.libraryCorners.flatMap((library) =>
    pairings(file, library).map(({ suffix }) => ({ ...library, name: library.name + suffix, library: library.name })),
  );
  return choose(file.name, corners, request, false).used.library;
}

/** Refuses, before anything is installed, a `--corner` that `chooseCorner` would refuse. */
export function checkCorner(file: TechnologyFile, request: string | undefined, strict = false): void {
  choose(file.name, cornerNames(file), request, strict);
}

/**
 * The corner of this name, else of this process at the nearest voltage (the lower of two). Without a request, the
 * technology's first.
 */
export function chooseCorner(tech: Technology, request: string | undefined, strict = false): CornerChoice {
  try {
    return choose(tech.name, tech.corners, request, strict);
  } catch (error) {
    if (tech.lacked.length === 0) throw error;
    throw new InputError([(error as Error).message, ...tech.lacked.map((lack) => `It lacks ${lack}.`)].join('\n'));
  }
}
