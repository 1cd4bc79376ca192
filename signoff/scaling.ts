export interface OperatingPoint {
  nodeNm: number;
  voltageV: number;
}

/** The figures that the scaling rule applies to. */
export interface Figures {
  clockHz: number | null;
  throughputGbps: number | null;
  latencyNs: number | null;
  cellAreaMm2: number | null;
  dieAreaMm2: number | null;
  powerW: number | null;
  energyPjPerBit: number | null;
  areaEfficiencyGbpsPerMm2: number | null;
}

/** Where the paper compares decoders. */
export const PAPER_POINT: OperatingPoint = { nodeNm: 16, voltageV: 0.8 };

export const SCALING_RULE =
  'With s the ratio of nodes and v of voltages: frequency ÷ s, area × s², power × s·v², energy × s²·v²';

export const PROJECTION_CAVEAT =
  "A first-order projection by the paper's rule, which depends greatly on the technology that it starts from.";

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function times(value: number | null, factor: number | null): number | null {
  return value === null || factor === null ? null : value * factor;
}

export function over(value: number | null, divisor: number | null): number | null {
  return value === null || !divisor ? null : value / divisor;
}

/** The paper's first-order rule for comparing designs across nodes and voltages. */
export function scaleFigures(figures: Figures, from: OperatingPoint, to: OperatingPoint): Figures {
  const s = to.nodeNm / from.nodeNm;
  const v = to.voltageV / from.voltageV;
  return {
    clockHz: over(figures.clockHz, s),
    throughputGbps: over(figures.throughputGbps, s),
    latencyNs: times(figures.latencyNs, s),
    cellAreaMm2: times(figures.cellAreaMm2, s ** 2),
    dieAreaMm2: times(figures.dieAreaMm2, s ** 2),
    powerW: times(figures.powerW, s * v ** 2),
    energyPjPerBit: times(figures.energyPjPerBit, s ** 2 * v ** 2),
    areaEfficiencyGbpsPerMm2: over(figures.areaEfficiencyGbpsPerMm2, s ** 3),
  };
}

/** Energy per bit and throughput per die area, from the figures that are measured directly. */
export function withEfficiencies(base: Omit<Figures, 'energyPjPerBit' | 'areaEfficiencyGbpsPerMm2'>): Figures {
  return {
    ...base,
    energyPjPerBit: over(times(base.powerW, 1000), base.throughputGbps),
    areaEfficiencyGbpsPerMm2: over(base.throughputGbps, base.dieAreaMm2),
  };
}
