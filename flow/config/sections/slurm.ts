import { z } from 'zod';
import { durationSeconds, memoryMb } from '../units.js';

export const slurmSection = z
  .strictObject({
    partition: z.string().min(1).optional().describe("The partition; by default the cluster's own"),
    account: z.string().min(1).optional().describe('The account to charge'),
    cores: z.int().min(1).default(4).describe('The most cores that one job asks for'),
    memory: memoryMb
      .refine((mb) => mb > 0, 'must be above zero.')
      .optional()
      .describe("Memory of each job; by default twice the stage's estimate and at least 2GB"),
    time: durationSeconds
      .refine((seconds) => seconds > 0, 'must be above zero.')
      .optional()
      .describe('Time limit of each job, if it is to be shorter than tools.timeout'),
    options: z
      .array(z.string().regex(/^--[a-z]/, 'must be a long option of sbatch, such as --qos=high.'))
      .default([])
      .describe('More options for sbatch, such as --licenses=innovus:1'),
    poll: durationSeconds
      .refine((seconds) => seconds >= 0.1, 'must be at least 0.1s.')
      .prefault('10s')
      .describe('The longest pause between two questions to the controller about a job'),
  })
  .describe('Jobs on a Slurm farm, used when executor.kind is slurm');
