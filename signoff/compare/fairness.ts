import { significant } from '../format.js';
import type { Entry } from './entry.js';

/** Each aspect gives what sets an entry apart, or nothing where it is not known. */
const ASPECTS: readonly { of(entry: Entry): string | null | undefined; differs: string }[] = [
  { of: ({ stage }) => stage, differs: 'They stop at different stages, and later ones add cells, wire and power' },
  { of: ({ result }) => result?.parasitics, differs: 'Their parasitics differ, which moves timing and power' },
  {
    of: ({ result }) => (result?.power ? (result.activity?.source ?? 'vectorless') : null),
    differs: 'Their power rests on different activity',
  },
  {
    of: ({ figures }) => (figures.dieAreaMm2 !== null ? 'die' : figures.cellAreaMm2 !== null ? 'cells' : null),
    differs: 'Their area efficiency is over different areas',
  },
  {
    of: ({ result }) => /^[a-z]+/i.exec(result?.corner.used ?? '')?.[0],
    differs: 'They are at different process corners',
  },
  {
    of: ({ n, rate }) => (n === null ? null : `N = ${n}${rate === null ? '' : ` at rate ${significant(rate, 2)}`}`),
    differs: 'They decode different codes, and a shorter code costs less for each bit and corrects less',
  },
];

function someOf(names: readonly string[]): string {
  return names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}

/** Why these entries cannot be compared as they stand. */
export function unfairness(entries: readonly Entry[]): string[] {
  const differences = ASPECTS.flatMap(({ of, differs }) => {
    const groups = new Map<string, string[]>();
    for (const entry of entries) {
      const value = of(entry);
      if (value) groups.set(value, [...(groups.get(value) ?? []), entry.name]);
    }
    const sides = [...groups].map(([value, names]) => `${value} (${someOf(names)})`);
    return groups.size > 1 ? [`${differs}: ${sides.join('; ')}.`] : [];
  });
  const unclosed = entries.flatMap(({ name, result }) => {
    if (result?.failure) return [`${name} failed, so it has no throughput, power or energy.`];
    const broken = [...new Set(result?.violations.map((violation) => violation.name))];
    return broken.length > 0 ? [`${name} did not close: it has ${broken.join(', ')} violations.`] : [];
  });
  const predictive = new Set(
    entries.flatMap(({ result }) => (result?.tech.manufacturable === false ? [result.tech.name] : [])),
  );
  const isAcross = new Set(entries.map(({ technology }) => technology)).size > 1;
  const models =
    isAcross && predictive.size > 0 ? [`Predictive, not manufacturable: ${[...predictive].join(', ')}.`] : [];
  return [...differences, ...unclosed, ...models];
}
