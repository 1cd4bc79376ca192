import { z } from 'zod';

export const checksSection = z
  .strictObject({
    drc: z
      .boolean()
      .optional()
      .describe("False leaves out the technology's rule deck, which otherwise runs if KLayout is installed"),
  })
  .describe('The checks of the GDS');
