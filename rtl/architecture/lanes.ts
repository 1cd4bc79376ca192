/** Finds the hard decisions worth storing: not those that are always zero, repeat another, or are never read. */
import { bitReverse } from '../code/code.js';
import type { Graph, Operation, Read, Signal } from './graph.js';

export const ALWAYS_ZERO = -1;

export interface LaneUse {
  /** For each lane of a signal of hard decisions, the first lane that always equals it, or ALWAYS_ZERO. */
  twins: Map<Signal, number[]>;
  /** For each read of such a signal, the lanes that must be kept for it and for the reads after it, ascending. */
  kept: Map<Read, number[]>;
}

/** The root's lanes that make the payload, in the payload's order. */
export function payloadLanes({ plan: { code } }: Graph): number[] {
  return code.information.map((position) => bitReverse(position, code.n));
}

function twinsOf(operation: Operation, twins: Map<Signal, number[]>): number[] {
  const inputs = new Map(operation.reads.map(({ port, signal }) => [port, twins.get(signal)]));
  const twin = (port: string, lane: number): number => inputs.get(port)?.[lane] ?? ALWAYS_ZERO;
  const origins = (lane: number): number[] => {
    if (operation.kind === 'choose') return [twin('if0', lane), twin('if1', lane)];
    if (operation.kind === 'combine') return [lane % 2 ? ALWAYS_ZERO : twin('z', lane >> 1), twin('x', lane >> 1)];
    return [operation.kind === 'rep' ? 0 : lane];
  };
  const first = new Map<string, number>();
  return Array.from({ length: operation.result.lanes }, (_, lane) => {
    const from = origins(lane);
    if (from.every((origin) => origin === ALWAYS_ZERO)) return ALWAYS_ZERO;
    const earliest = first.get(from.join()) ?? lane;
    first.set(from.join(), earliest);
    return earliest;
  });
}

export function analyseLanes(graph: Graph): LaneUse {
  const twins = new Map<Signal, number[]>();
  const decisions = graph.signals.filter(({ carries, reads }) => carries === 'bits' && reads.length > 0);
  for (const signal of decisions) twins.set(signal, twinsOf(signal.source as Operation, twins));

  const kept = new Map<Read, number[]>();
  const live = new Map<Signal, number[]>();

  function lanesRead({ operation, port, signal }: Read): number[] {
    const wanted = live.get(operation.result) ?? [];
    if (operation.kind === 'output') return payloadLanes(graph);
    if (operation.kind === 'choose') return port === 'z' ? [0] : wanted;
    if (operation.kind === 'butterfly') return wanted.flatMap((lane) => [lane, lane | (operation.span as number)]);
    if (operation.kind === 'join')
      return wanted.filter((lane) => lane % 2 === Number(port === 'x')).map((lane) => lane >> 1);
    if (operation.kind !== 'combine') return [...Array(signal.lanes).keys()];
    return wanted.filter((lane) => port === 'x' || lane % 2 === 0).map((lane) => lane >> 1);
  }

  for (const signal of decisions.toReversed()) {
    const twin = twins.get(signal) as number[];
    const direct = new Set<number>();
    const distinct = new Set<number>();
    for (const read of signal.reads.toReversed()) {
      for (const lane of lanesRead(read)) {
        direct.add(lane);
        if (twin[lane] !== ALWAYS_ZERO) distinct.add(twin[lane]);
      }
      const ascending = [...distinct].sort((a, b) => a - b);
      kept.set(read, ascending);
    }
    live.set(signal, [...new Set([...direct, ...distinct])]);
  }
  return { twins, kept };
}

/** The bits stored for each cycle that this read comes after the one before it. */
export function storedBits(read: Read, { kept }: LaneUse): number {
  return kept.get(read)?.length ?? read.signal.lanes * read.signal.laneBits;
}
