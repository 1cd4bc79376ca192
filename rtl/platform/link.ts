/** The fixed-point formats that make cells/opsc_link.v follow a decoder's input scale. */
import type { DecoderPlan } from '../code/types.js';
import { DesignError } from '../errors.js';
import { inputScale } from '../model/channel.js';
import { maxMagnitude } from '../model/llr.js';

const UNIT_GAIN = 4096;
/** With no shift, noise is clipped at this multiple of a symbol. */
const NOISE_RANGE = 4;
const MOST_SHIFT = 8;
const GAIN_LIMIT: number = 2 ** 20;

/** Noise must reach from one symbol to the other's full scale, so a small scale gives up SHIFT fraction bits for range. */
export function linkParameters({ root, llrScale }: Pick<DecoderPlan, 'root' | 'llrScale'>): {
  SHIFT: number;
  GAIN: number;
} {
  const reach = 1 + maxMagnitude(root.bits) / llrScale;
  const SHIFT = Math.max(0, Math.ceil(Math.log2(reach / NOISE_RANGE)));
  if (SHIFT > MOST_SHIFT)
    throw new DesignError(`The platform's noise cannot reach full scale at an input scale of ${llrScale}.`);
  const GAIN = Math.round((UNIT_GAIN * 2 ** SHIFT * llrScale) / inputScale(root.bits));
  return { SHIFT, GAIN: Math.min(GAIN, GAIN_LIMIT - 1) };
}
