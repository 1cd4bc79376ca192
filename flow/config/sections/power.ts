import { z } from 'zod';

export const powerSection = z
  .strictObject({
    frames: z.int().min(1).default(1000).describe('Back-to-back codewords simulated on the final netlist'),
    stimulus: z
      .enum(['busy', 'idle'])
      .default('busy')
      .describe('busy: a frame enters on every cycle. idle: the clock runs and no frame is in flight'),
    delays: z
      .enum(['timed', 'zero'])
      .default('timed')
      .describe('timed: simulate with cell and wire delays, so that glitches count. zero: without them'),
  })
  .describe('Power analysis');
