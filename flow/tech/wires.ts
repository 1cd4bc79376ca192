import type { Technology } from './technology.js';

export type WireKind = 'signalWire' | 'clockWire';

/** The wire that estimates assume; without a stated one, that of the lowest layer that such nets may use. */
export function wireOf({ routing }: Technology, kind: WireKind): { ohmPerUm: number; ffPerUm: number } {
  const [lowest] = kind === 'signalWire' ? routing.signalLayers : routing.clockLayers;
  const layer = routing.layers.find(({ name }) => name === lowest);
  return routing[kind] ?? { ohmPerUm: layer?.ohmPerUm ?? 0, ffPerUm: layer?.ffPerUm ?? 0 };
}
