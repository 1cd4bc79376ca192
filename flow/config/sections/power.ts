import { z } from 'zod';

export const powerSection = z
  .strictObject({
    frames: z.int().min(1).default(1000).describe('Back-to-back codewords simulated on the final netlist'),
  })
  .describe('Power analysis');
