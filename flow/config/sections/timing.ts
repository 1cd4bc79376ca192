import { z } from 'zod';
import { fraction, frequencyHz } from '../units.js';
import { userFiles } from './hooks.js';

export const timingSection = z
  .strictObject({
    ioDelay: fraction
      .refine((share) => share < 1, 'must be below 100%.')
      .prefault(0.2)
      .describe('The share of the clock period spent outside the chip, at inputs and at outputs'),
    closeAt: z
      .enum(['corner', 'all'])
      .default('all')
      .describe("Where setup has to close: at all corners, or only at the run's. Power stays at the run's corner"),
    buildClock: frequencyHz
      .optional()
      .describe('The clock that the layout is built for, if not the one that it is timed and judged at'),
    sdc: userFiles.optional().describe("SDC files of your own, in ns and pF, read after the flow's constraints"),
    repair: z
      .enum(['batch', 'openroad'])
      .default('batch')
      .describe("The flow's own repair of many paths at once, or OpenROAD's repair_design and repair_timing"),
    setupMargin: fraction.prefault(0.03).describe('The share of the period that setup repair aims to have to spare'),
    holdMargin: z
      .number()
      .min(0)
      .max(10)
      .default(0.3)
      .describe('What hold repair aims to have to spare, in delays of a hold buffer'),
    inputBuffers: z
      .number()
      .int()
      .min(0)
      .max(20)
      .optional()
      .describe('Hold buffers that each data input gets before placement; by default as many as a crowded try needed'),
    quickRepair: z
      .boolean()
      .optional()
      .describe(
        'A run that ends at `cts` repairs at the slowest corner only; by default a large design tries that first',
      ),
    profile: z
      .enum(['small', 'medium', 'large'])
      .optional()
      .describe('The methods for a design of this size; by default up to 2,000 cells, up to 100,000, or more'),
    multiVt: z.boolean().default(true).describe('Use faster Vt flavours where timing needs them'),
  })
  .describe('Timing constraints and repair');
