/** The Vt flavours of a cell, which differ only in how their names end. */
import type { Technology } from './technology.js';

type Flavoured = Pick<Technology, 'vt'>;

/** The index of a cell's flavour, from 0 for the slowest; -1 if it has none. The longest suffix that fits counts. */
export function flavourOf({ vt }: Flavoured, name: string): number {
  const matching = vt.filter(({ suffix }) => name.endsWith(suffix));
  return vt.indexOf(matching.sort((a, b) => b.suffix.length - a.suffix.length)[0]);
}

/** What a cell is called in the flavour of this index, if it has a flavour and there is such a one. */
export function inFlavour(tech: Flavoured, name: string, flavour: number): string | undefined {
  const [own, other] = [tech.vt[flavourOf(tech, name)], tech.vt[flavour]];
  return own && other && name.slice(0, -own.suffix.length) + other.suffix;
}
