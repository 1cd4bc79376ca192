import { z } from 'zod';

export const slurmSection = z.strictObject({}).describe('Jobs on a Slurm farm');
