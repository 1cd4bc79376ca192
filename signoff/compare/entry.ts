import { type Level, levelOf, type Method, methodOf } from '../method.js';
import { slowThroughputGbps } from '../metrics.js';
import type { RunResult } from '../result.js';
import { type Figures, type OperatingPoint, over, scaleFigures } from '../scaling.js';
import type { Evidence } from '../tables/table.js';

/** One design in a comparison: a run, or a column of the paper's tables. */
export interface Entry extends OperatingPoint {
  name: string;
  origin: 'local' | 'recorded' | 'published';
  technology: string;
  n: number | null;
  rate: number | null;
  /** Latency in cycles. */
  depth: number | null;
  /** How far it was taken: a stage of the flow, or `silicon`. */
  stage: string | null;
  level: Level;
  method: Method;
  slowThroughputGbps: number | null;
  /** Where there is no die, area efficiency is over the cell area, as in the paper's synthesis table. */
  figures: Figures;
  result?: RunResult;
}

export function areaOf({ dieAreaMm2, cellAreaMm2 }: Pick<Figures, 'dieAreaMm2' | 'cellAreaMm2'>): number | null {
  return dieAreaMm2 ?? cellAreaMm2;
}

export function entryOf(result: RunResult, origin: 'local' | 'recorded', name = result.id): Entry {
  const { design, clockHz, throughputGbps, latencyNs, cellAreaMm2, dieAreaMm2, powerW, energyPjPerBit } = result;
  const areaEfficiencyGbpsPerMm2 = over(throughputGbps, areaOf(result));
  return {
    name,
    origin,
    technology: result.tech.name,
    nodeNm: result.tech.nodeNm,
    voltageV: result.corner.voltageV,
    n: design.n,
    rate: over(design.k, design.n),
    depth: design.depth,
    stage: result.stage,
    level: levelOf(result),
    method: methodOf(result),
    slowThroughputGbps: slowThroughputGbps(result),
    figures: {
      clockHz,
      throughputGbps,
      latencyNs,
      cellAreaMm2,
      dieAreaMm2,
      powerW,
      energyPjPerBit,
      areaEfficiencyGbpsPerMm2,
    },
    result,
  };
}

/** An entry's figures as they were obtained or, given a point, scaled to it; and what they then count as. */
export function figuresAt(entry: Entry, point: OperatingPoint = entry): { evidence: Evidence; figures: Figures } {
  const isPublished = entry.origin === 'published';
  if (point.nodeNm === entry.nodeNm && point.voltageV === entry.voltageV) {
    return { evidence: isPublished ? 'published' : 'measured', figures: entry.figures };
  }
  const evidence = isPublished ? 'published, scaled' : 'projected';
  return { evidence, figures: scaleFigures(entry.figures, entry, point) };
}
