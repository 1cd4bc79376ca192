import { z } from 'zod';

export const synthSection = z
  .strictObject({
    clockGating: z.boolean().default(true).describe('Replace register enables by clock gates'),
    minGatedBits: z.int().min(1).default(8).describe('The fewest registers that get a clock gate of their own'),
    flatten: z.boolean().default(false).describe('Map the design as a whole, rather than each distinct module once'),
    keepHierarchy: z
      .boolean()
      .optional()
      .describe('Map your own RTL module by module; by default only a large design that repeats its modules is'),
    timingDriven: z
      .boolean()
      .optional()
      .describe('Map for speed the logic that would miss the clock, and leave out late clock gates; by default on'),
    retime: z.boolean().default(false).describe('Move registers across logic to shorten paths; implies flatten'),
    corner: z.string().min(1).optional().describe('The corner to synthesise at; by default the sign-off corner'),
  })
  .describe('Synthesis');
