/** Sends random codewords through the channel and the fast decoder, and counts errors in the payload. */
import type { DecoderPlan } from '../code/types.js';
import { noiseSigma } from './channel.js';
import { type Arithmetic, CODEWORDS_PER_LANE, FastLink, LANES } from './fast-link.js';
import { Random } from './random.js';

export interface Counts {
  frames: number;
  frameErrors: number;
  bitErrors: number;
  /** The sum over frames of the square of their bit errors, which says how bursty they are. */
  squaredBitErrors: number;
}

/** The seed, Eb/N0 and index fix a batch's codewords and noise, whatever decodes it and whichever thread runs it. */
export interface Batch {
  seed: number;
  ebn0Db: number;
  index: number;
  frames: number;
}

/** A function that simulates one batch. */
export function batchSimulator(plan: DecoderPlan, arithmetic: Arithmetic): (batch: Batch) => Counts {
  const link = new FastLink(plan, arithmetic);
  return ({ seed, ebn0Db, index, frames }) => {
    const random = new Random(seed, seed / 2 ** 32, Math.round(ebn0Db * 1e6), index, index / 2 ** 32);
    const sigma = noiseSigma(plan.code, ebn0Db);
    const counts = { frames, frameErrors: 0, bitErrors: 0, squaredBitErrors: 0 };
    for (let first = 0; first < frames; first += LANES) {
      const codeword = (first / LANES) % CODEWORDS_PER_LANE;
      if (codeword === 0) link.drawCodewords(random);
      link.transmit(codeword, sigma, random);
      link.decode();
      const wrong = link.wrongBits(codeword);
      for (let lane = 0; lane < Math.min(LANES, frames - first); lane++) {
        counts.frameErrors += Math.sign(wrong[lane]);
        counts.bitErrors += wrong[lane];
        counts.squaredBitErrors += wrong[lane] ** 2;
      }
    }
    return counts;
  };
}
