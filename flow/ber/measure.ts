/** Which curves a request needs, and their measurement. */
import { planDecoder } from '../../rtl/code/plan.js';
import { type CodeSummary, summariseCode } from '../../rtl/code/summary.js';
import type { CodeOptions, DecoderPlan } from '../../rtl/code/types.js';
import { ferBound, floatFerBound } from '../../rtl/model/bound.js';
import { boundPoint, type Point, simulatedPoint, withLoss } from './points.js';
import type { Counts, ErrorSimulator, PointRequest } from './simulator.js';
import { threadedSimulator } from './threads.js';

export const ENGINES = ['float', 'fixed', 'bound', 'platform'] as const;
export type Engine = (typeof ENGINES)[number];

/** The floating-point curve starts this much earlier, so that the first point's loss can be read from it too. */
const LEAD_IN_DB = 0.5;

type Widths = 'float' | CodeOptions['quantisation'];

export interface Curve {
  widths: Widths;
  /** The input magnitude of a noiseless sample; null for floating point. */
  llrScale: number | null;
  points: Point[];
}

export interface BerRequest extends Pick<PointRequest, 'seed' | 'maxFrames' | 'maxErrors' | 'signal'> {
  code: CodeOptions;
  /** The plan of those options. */
  plan: DecoderPlan;
  engine: Engine;
  ebn0Db: number[];
  threads: number;
  /** Also measure floating point and the plainer widths. */
  losses: boolean;
  /** Starts the FPGA platform's simulation, for the `platform` engine. */
  startPlatform(plan: DecoderPlan): Promise<ErrorSimulator>;
  onProgress?(widths: Widths, ebn0Db: number, counts: Counts): void;
}

export interface BerResult extends Curve {
  schema: 1;
  n: number;
  k: number;
  llrBits: number;
  /** The configured decoder, with its loss by the bounds. */
  decoder: CodeSummary;
  engine: Engine;
  /** Whether the rates are upper bounds rather than simulated. */
  isBound: boolean;
  seed: number | null;
  /** If so, only the finished points are present. */
  interrupted: boolean;
  /** The curves that losses are read against. */
  references: Curve[];
}

/** The request's own curve first, then those to compare it with. */
function widthsToMeasure({ code, engine, losses }: BerRequest): Widths[] {
  const own = engine === 'float' ? 'float' : code.quantisation;
  if (!losses && engine !== 'bound') return [own];
  const plainer: Widths[] = code.quantisation === 'search' && !code.adapt ? ['uniform', 'paper'] : ['uniform'];
  return [...new Set<Widths>([own, 'float', ...plainer, code.quantisation])];
}

async function measureCurve(widths: Widths, isOwn: boolean, request: BerRequest): Promise<Curve> {
  const { code, engine, signal } = request;
  const isConfigured = widths === 'float' || widths === code.quantisation;
  const plan = isConfigured ? request.plan : planDecoder({ ...code, quantisation: widths });
  const llrScale = widths === 'float' ? null : plan.llrScale;
  const leadIn = widths === 'float' && !isOwn ? [Number((request.ebn0Db[0] - LEAD_IN_DB).toFixed(6))] : [];
  const range = [...leadIn, ...request.ebn0Db];
  if (engine === 'bound') {
    const bound = (db: number): number =>
      widths === 'float' ? floatFerBound(plan.code, code, db) : ferBound(plan, db);
    return { widths, llrScale, points: range.map((ebn0Db) => boundPoint(ebn0Db, bound(ebn0Db))) };
  }
  const points: Point[] = [];
  let simulator: ErrorSimulator | undefined;
  try {
    simulator =
      isOwn && engine === 'platform'
        ? await request.startPlatform(plan)
        : threadedSimulator(plan, widths === 'float' ? 'float' : 'fixed', request.threads);
    for (const ebn0Db of range) {
      const onProgress = (counts: Counts): void => request.onProgress?.(widths, ebn0Db, counts);
      points.push(simulatedPoint(ebn0Db, await simulator.simulate({ ...request, ebn0Db, onProgress }), code.k));
    }
  } catch (error) {
    if (!signal?.aborted) throw error;
  } finally {
    await simulator?.close();
  }
  return { widths, llrScale, points };
}

/** An interruption is no error here: the result says so, and holds the points that were finished. */
export async function measureErrorRates(request: BerRequest): Promise<BerResult> {
  const { code, engine, seed, signal } = request;
  const curves: Curve[] = [];
  for (const widths of widthsToMeasure(request)) {
    curves.push(await measureCurve(widths, curves.length === 0, request));
    if (signal?.aborted) break;
  }
  const float = curves.find(({ widths }) => widths === 'float')?.points ?? [];
  const [own, ...references] = curves.map(({ widths, llrScale, points }) => ({
    widths,
    llrScale,
    points: widths === 'float' ? points : points.map((point) => withLoss(point, float)),
  }));
  const isBound = engine === 'bound';
  return {
    schema: 1,
    n: code.n,
    k: code.k,
    llrBits: code.llrBits,
    decoder: summariseCode(request.plan),
    engine,
    isBound,
    seed: isBound ? null : seed,
    interrupted: signal?.aborted ?? false,
    ...own,
    references,
  };
}
