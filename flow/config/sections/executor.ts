import { z } from 'zod';
import { memoryMb } from '../units.js';

export const executorSection = z
  .strictObject({
    kind: z.enum(['local', 'slurm']).default('local').describe('Where tools run: on this machine, or as Slurm jobs'),
    cores: z.int().min(1).optional().describe("Cores that all running stages share; by default the machine's"),
    memory: memoryMb
      .refine((mb) => mb > 0, 'must be above zero.')
      .optional()
      .describe("Memory that all running stages share, by their estimates; by default the machine's"),
  })
  .describe('How tools are run');
