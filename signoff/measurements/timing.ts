import { z } from 'zod';
import { measured } from './measured.js';

/** A figure that not every back end reports, and that older results lack. */
const detail = measured.default(null).optional();

const cornerTiming = z.object({
  corner: z.string(),
  /** WNS. A latch that borrows time counts with what is left before it closes, and not as zero. */
  setupSlackNs: measured,
  holdSlackNs: measured,
  /** The fastest clock at which every setup check of this corner is met. */
  fmaxHz: measured,
  /** TNS: the sum of the negative slacks, one for each endpoint. */
  setupTnsNs: detail,
  holdTnsNs: detail,
  /** The endpoints that fail setup, and those that fail hold. */
  failingEndpoints: detail,
  failingHoldEndpoints: detail,
  /** The most time that any latch borrows. Null for a design without latches. */
  borrowedNs: detail,
});

const pathPoint = z.object({
  pin: z.string(),
  cell: z.string(),
  /** From time zero of the clocks, like `requiredNs`. */
  arrivalNs: z.number(),
  /** Since the point before, or for the first point since the launch clock's arrival. */
  incrementNs: detail,
  edge: z.enum(['rise', 'fall']).nullable().default(null).optional(),
  slewNs: detail,
  /** Of the net that the pin drives. */
  loadFf: detail,
  fanout: detail,
});

/** One end's clock: the time of its edge at the source, and the delay from there to the register. */
const pathClock = z
  .object({ clock: z.string(), edge: z.enum(['rise', 'fall']), edgeNs: z.number(), latencyNs: z.number() })
  .nullable()
  .default(null)
  .optional();

/** `requiredNs` is the capture clock's edge and latency, less `uncertaintyNs` and `setupNs`. */
const timingPath = z.object({
  from: z.string(),
  to: z.string(),
  slackNs: z.number(),
  points: z.array(pathPoint),
  corner: z.string().nullable().default(null).optional(),
  launch: pathClock,
  capture: pathClock,
  uncertaintyNs: detail,
  /** The register's setup time, or an output's external delay. */
  setupNs: detail,
  arrivalNs: detail,
  requiredNs: detail,
});

export const timingFields = {
  timing: z.array(cornerTiming),
  /** At the worst of the corners where setup has to close. */
  worstPath: timingPath.nullable(),
  /** Setup slack of the endpoints, at the same corner as `worstPath`. */
  slackHistogram: z.array(z.object({ fromNs: z.number(), toNs: z.number(), endpoints: z.number() })),
  /** At the run's corner: the clock's latest arrival at a register, and how much sooner it reaches the earliest. */
  clockTree: z.object({ skewNs: z.number(), latencyNs: z.number() }).nullable().default(null).optional(),
};

export type CornerTiming = z.infer<typeof cornerTiming>;
export type PathPoint = z.infer<typeof pathPoint>;
export type TimingPath = z.infer<typeof timingPath>;

export function noTiming(): z.infer<z.ZodObject<typeof timingFields>> {
  return { timing: [], worstPath: null, slackHistogram: [], clockTree: null };
}
