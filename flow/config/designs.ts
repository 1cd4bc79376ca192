export const DEFAULT_DESIGN = 'opsc-32';

/** The codes that `--design` names, all of rate about 5/6. `opsc-1024` is the paper's. */
export const NAMED_DESIGNS: ReadonlyMap<string, { n: number; k: number }> = new Map(
  [
    { n: 32, k: 26 },
    { n: 64, k: 53 },
    { n: 128, k: 107 },
    { n: 256, k: 213 },
    { n: 512, k: 427 },
    { n: 1024, k: 854 },
  ].map((code) => [`opsc-${code.n}`, code]),
);

/**
 * A long decoder is mostly rows of storage with short wires, which route at a density that logic does not. From
 * N = 512 the flow's own placer packs that storage, and leaves the free sites to the logic.
 */
export function defaultUtilization(decoderLength: number | undefined = 0): number {
  return decoderLength >= 512 ? 0.8 : decoderLength >= 256 ? 0.7 : 0.6;
}

/** The K that goes with an N when the user gives none. */
export function defaultK(n: number): number {
  return NAMED_DESIGNS.get(`opsc-${n}`)?.k ?? Math.floor((5 * n) / 6);
}

export function isNamedCode(n: number, k: number): boolean {
  return NAMED_DESIGNS.get(`opsc-${n}`)?.k === k;
}

/** A named design's name only for that very code, so that a name never misleads. */
export function codeName(n: number, k: number): string {
  return isNamedCode(n, k) ? `opsc-${n}` : `opsc-${n}-${k}`;
}
