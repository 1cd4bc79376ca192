import { z } from 'zod';
import { fraction } from '../units.js';

export const floorplanSection = z
  .strictObject({
    utilization: fraction
      .refine((share) => share > 0, 'must be above zero.')
      .prefault(0.6)
      .describe('Cell area over core area at the start'),
  })
  .describe('The die');
