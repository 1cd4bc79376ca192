import { z } from 'zod';
import { durationSeconds } from '../units.js';

export const cadenceSection = z
  .strictObject({
    physical: z
      .boolean()
      .default(true)
      .describe('Synthesise again on the die and its pins, if the technology has Quantus files'),
    effort: z.enum(['low', 'medium', 'high']).default('high').describe('The effort of each step of synthesis'),
    powerEffort: z.enum(['none', 'low', 'high']).default('high').describe('The effort that Innovus spends on power'),
    closeSetupAt: z
      .enum(['corner', 'all'])
      .default('corner')
      .describe("Optimise setup at the sign-off corner's library with each RC corner, or at all corners"),
    licenceWait: durationSeconds.prefault('0s').describe('How long a stage keeps trying when it gets no licence'),
    licenceRetry: durationSeconds
      .refine((seconds) => seconds > 0, 'must be above zero.')
      .prefault('2min')
      .describe('The pause between two tries for a licence'),
  })
  .describe('The Genus and Innovus back end');
