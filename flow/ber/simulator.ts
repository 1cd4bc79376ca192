import type { Counts } from '../../rtl/model/monte-carlo.js';

export type { Counts };

export interface PointRequest {
  ebn0Db: number;
  seed: number;
  /** The point ends at this many frames, or soon after this many frame errors. */
  maxFrames: number;
  maxErrors: number;
  /** On abort the point rejects. */
  signal?: AbortSignal;
  onProgress?(counts: Counts): void;
}

/** Something that counts one decoder's errors, a point at a time. */
export interface ErrorSimulator {
  simulate(request: PointRequest): Promise<Counts>;
  close(): Promise<void>;
}
