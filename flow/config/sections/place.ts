import { z } from 'zod';

export const placeSection = z
  .strictObject({
    timingDriven: z.boolean().default(false).describe('Weigh critical nets during global placement (slow)'),
    routabilityDriven: z.boolean().default(false).describe('Spread congested regions during global placement (slow)'),
    patient: z
      .boolean()
      .optional()
      .describe("Spread the cells slowly with OpenROAD's placer; unless set, a large design gets the flow's own"),
  })
  .describe('Placement');
