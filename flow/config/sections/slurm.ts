import { z } from 'zod';
import { durationSeconds, memoryMb } from '../units.js';

/** With these, sbatch starts no job, another script or several, or does not return. */
const UNFIT: RegExp = /^--(array|wrap|wait|test-only|help|usage|version)(=|$)/;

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
      .array(
        z
          .string()
          .regex(/^--[a-z]/, 'must be a long option of sbatch, such as --qos=high.')
          .refine((option) => !UNFIT.test(option), 'would keep the flow from following its job.'),
      )
      .default([])
      .describe('More options for sbatch, such as --licenses=innovus:1'),
    patience: durationSeconds
      .prefault('30min')
      .describe('How long a job may wait for a reason that points to a wrong request, such as BadConstraints'),
    queueTime: durationSeconds
      .refine((seconds) => seconds > 0, 'must be above zero.')
      .prefault('168h')
      .describe('How long a job may wait for any reason'),
    poll: durationSeconds
      .refine((seconds) => seconds >= 0.1, 'must be at least 0.1s.')
      .prefault('10s')
      .describe('The longest pause between two questions to the controller about a job'),
  })
  .refine(({ memory, options }) => memory === undefined || !options.some((option) => /^--mem-per-/.test(option)), {
    path: ['memory'],
    error: 'cannot be given with --mem-per-cpu or --mem-per-gpu in slurm.options.',
  })
  .describe('Jobs on a Slurm farm, used when executor.kind is slurm');
