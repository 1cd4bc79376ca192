/** From the probes' delays to a delay model. */
import { type DelayModel, delayModelSchema, type Fit } from '../../rtl/architecture/delay-model.js';
import type { Probe } from './bench.js';

export interface Sample extends Pick<Probe, 'quantity' | 'magnitudeBits' | 'length'> {
  /** The shortest period at which the probe meets timing. */
  periodNs: number;
}

/** The bench has ideal clocks. A clock tree's skew and variation are taken as this share of a register's own delay. */
const SKEW_SHARE = 0.4;

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The least-squares line through the points, as its value at zero and its slope. */
function line(points: [x: number, y: number][]): [number, number] {
  const [meanX, meanY] = [0, 1].map((axis) => mean(points.map((point) => point[axis])));
  const variance = mean(points.map(([x]) => (x - meanX) ** 2));
  const slope = variance > 0 ? mean(points.map(([x, y]) => (x - meanX) * (y - meanY))) / variance : 0;
  return [meanY - slope * meanX, slope];
}

/** The samples form a grid of widths and lengths, so a line over lengths, then one over widths, is least squares. */
function fit(samples: Sample[], registerNs: number): Fit {
  const widths = [...new Set(samples.map(({ magnitudeBits }) => magnitudeBits))];
  const lines = widths.map((bits) => {
    const row = samples.filter(({ magnitudeBits }) => magnitudeBits === bits);
    return line(row.map(({ length, periodNs }) => [Math.log2(length), periodNs - registerNs]));
  });
  const [[baseNs, perBitNs], [perLevelNs, perBitLevelNs]] = [0, 1].map((term) =>
    line(widths.map((bits, index) => [bits, lines[index][term]])),
  );
  return { baseNs, perBitNs, perLevelNs, perBitLevelNs };
}

export function fitDelayModel(samples: Sample[], wireNs: number): DelayModel {
  const of = (wanted: string): Sample[] => samples.filter(({ quantity }) => quantity === wanted);
  const registerNs = of('registerNs')[0].periodNs;
  const fitOf = (quantity: string): Fit => fit(of(quantity), registerNs);
  const cells = (kind: string): object =>
    Object.fromEntries(['f', 'g', 'spc', 'rep'].map((name) => [name, fitOf(`${kind}.${name}`)]));
  const model = {
    registerNs: registerNs * (1 + SKEW_SHARE),
    ...Object.fromEntries(['xorNs', 'selectNs', 'pickNs'].map((name) => [name, fitOf(name).baseNs])),
    compact: cells('compact'),
    fast: cells('fast'),
    ringRead: fitOf('ringRead'),
    wireNs,
  };
  const rounded = JSON.stringify(model, (_, ns) => (typeof ns === 'number' ? Number(ns.toFixed(4)) : ns));
  return delayModelSchema.parse(JSON.parse(rounded));
}
