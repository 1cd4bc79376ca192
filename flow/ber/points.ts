/** From counts and bounds to the figures of one point on a curve. */
import { ebn0DbAt } from '../../rtl/model/bound.js';
import { normalTail } from '../../rtl/model/normal.js';
import type { Counts } from './simulator.js';

/** For 95% confidence. */
const Z = 1.959964;
/** Above this rate the uncoded curve leaves the supported range of Eb/N0. */
const HIGHEST_COMPARABLE_BER = 0.4;

export interface Point {
  ebn0Db: number;
  /** The counts and the 95% intervals are null for a bound. */
  frames: number | null;
  frameErrors: number | null;
  bitErrors: number | null;
  fer: number;
  ferLow: number | null;
  ferHigh: number | null;
  ber: number;
  berLow: number | null;
  berHigh: number | null;
  /** How much more Eb/N0 uncoded BPSK needs for this bit error rate. For a bound, the gain is at least this. */
  codingGainDb: number | null;
  /** How much less Eb/N0 floating point needs for this frame error rate, when that curve was measured and reaches it. */
  lossDb: number | null;
  /** Half the width of the loss's 95% interval. */
  lossMarginDb: number | null;
}

export function uncodedBer(ebn0Db: number): number {
  return normalTail(Math.sqrt(2 * 10 ** (ebn0Db / 10)));
}

function codingGainDb(ebn0Db: number, ber: number): number | null {
  return ber > 0 && ber < HIGHEST_COMPARABLE_BER ? ebn0DbAt(uncodedBer, ber) - ebn0Db : null;
}

/** Wilson's score interval, which stays meaningful with few errors or none. */
export function wilsonInterval(errors: number, trials: number): [number, number] {
  const centre = errors + (Z * Z) / 2;
  const spread = Z * Math.sqrt((errors * (trials - errors)) / trials + (Z * Z) / 4);
  const scale = trials + Z * Z;
  return [errors === 0 ? 0 : (centre - spread) / scale, errors === trials ? 1 : (centre + spread) / scale];
}

/** Bit errors come in bursts, so the bits are counted as fewer, independent, trials. With none seen, a burst may be a frame. */
function berInterval({ frames, bitErrors, squaredBitErrors }: Counts, k: number): [number, number] {
  if (bitErrors === 0) return wilsonInterval(0, frames);
  const burst = squaredBitErrors / bitErrors;
  return wilsonInterval(bitErrors / burst, (frames * k) / burst);
}

export function boundPoint(ebn0Db: number, fer: number): Point {
  return {
    ebn0Db,
    frames: null,
    frameErrors: null,
    bitErrors: null,
    fer,
    ferLow: null,
    ferHigh: null,
    ber: fer,
    berLow: null,
    berHigh: null,
    codingGainDb: fer < uncodedBer(ebn0Db) ? codingGainDb(ebn0Db, fer) : null,
    lossDb: null,
    lossMarginDb: null,
  };
}

export function simulatedPoint(ebn0Db: number, counts: Counts, k: number): Point {
  const { frames, frameErrors, bitErrors } = counts;
  const [ferLow, ferHigh] = wilsonInterval(frameErrors, frames);
  const [berLow, berHigh] = berInterval(counts, k);
  const ber = bitErrors / (frames * k);
  return {
    ...boundPoint(ebn0Db, frameErrors / frames),
    ...{ frames, frameErrors, bitErrors, ferLow, ferHigh, ber, berLow, berHigh },
    codingGainDb: codingGainDb(ebn0Db, ber),
  };
}

/** The point with its loss against `reference`, between whose points the logarithm of the rate is taken as straight. */
export function withLoss(point: Point, reference: Point[]): Point {
  const usable = reference.filter(({ fer }) => fer > 0 && fer < 1);
  const next = usable.findIndex(({ fer }) => fer <= point.fer);
  if (next < 1 || point.fer === 1) return point;
  const [above, below] = [usable[next - 1], usable[next]];
  const dbPerNeper = (below.ebn0Db - above.ebn0Db) / Math.log(above.fer / below.fer);
  const lossDb = point.ebn0Db - above.ebn0Db - dbPerNeper * Math.log(above.fer / point.fer);
  if (!point.frameErrors || !above.frameErrors || !below.frameErrors) return { ...point, lossDb };
  const variance = 1 / point.frameErrors + 1 / Math.min(above.frameErrors, below.frameErrors);
  return { ...point, lossDb, lossMarginDb: Z * dbPerNeper * Math.sqrt(variance) };
}
