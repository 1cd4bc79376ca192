import { z } from 'zod';
import { measured } from './measured.js';

const cornerTiming = z.object({
  corner: z.string(),
  setupSlackNs: measured,
  holdSlackNs: measured,
  /** The fastest clock at which every setup check of this corner is met. */
  fmaxHz: measured,
});

const pathPoint = z.object({ pin: z.string(), cell: z.string(), arrivalNs: z.number() });

export const timingFields = {
  timing: z.array(cornerTiming),
  /** At the run's corner. */
  worstPath: z.object({ from: z.string(), to: z.string(), slackNs: z.number(), points: z.array(pathPoint) }).nullable(),
  /** Setup slack of the endpoints at the run's corner. */
  slackHistogram: z.array(z.object({ fromNs: z.number(), toNs: z.number(), endpoints: z.number() })),
};

export type CornerTiming = z.infer<typeof cornerTiming>;
export type PathPoint = z.infer<typeof pathPoint>;

export function noTiming(): z.infer<z.ZodObject<typeof timingFields>> {
  return { timing: [], worstPath: null, slackHistogram: [] };
}
