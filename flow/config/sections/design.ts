import { z } from 'zod';
import { STORAGE_FORMS } from '../../../rtl/architecture/options.js';
import { filePath } from '../paths.js';
import { fraction, frequencyHz } from '../units.js';

export const designSection = z
  .strictObject({
    name: z.string().min(1).describe('A named design, opsc-32 to opsc-1024, or your own label for the code given here'),
    n: z
      .int()
      .min(2)
      .max(32768)
      .refine((n) => Number.isInteger(Math.log2(n)), 'must be a power of two.')
      .describe('Code length, a power of two'),
    k: z.int().min(0).describe('Information bits; about 5/6 of n if only n is given'),
    frozen: filePath
      .optional()
      .describe('A list of frozen indices, or an AFF3CT .pc reliability order; without it the code is constructed'),
    designSigma: z.number().positive().default(0.4732).describe('Noise σ for which the code is constructed'),
    llrBits: z.int().min(2).max(8).default(5).describe('Width of an input LLR, sign included'),
    quantisation: z
      .enum(['uniform', 'paper', 'search'])
      .describe('How LLR widths narrow down the decoding tree; by default paper for paper and search for tuned'),
    lossBudgetDb: z.number().min(0).default(0.04).describe('For search: the loss allowed against paper, in dB'),
    shortcuts: z.boolean().default(true).describe('Decode R0, R1, SPC and REP nodes in one step'),
    shortcutLimit: z.int().min(2).default(32).describe('The longest SPC or REP node'),
    architecture: z.enum(['paper', 'tuned']).default('tuned').describe("The paper's hardware, or the tuned one"),
    balancing: z.boolean().default(true).describe('Pack operations into pipeline stages for the target clock'),
    depth: z.int().min(2).optional().describe('Latency in cycles, port to port; without it the clock decides'),
    cores: z.int().min(1).max(16).default(1).describe('Slower, shallower decoders that take frames in turn'),
    scheduleClock: frequencyHz.optional().describe('The clock that stages are packed for; by default the target clock'),
    timingMargin: fraction
      .prefault('0%')
      .describe('The share of the period that the schedule leaves unused: more is deeper and closes more easily'),
    storage: z
      .enum(STORAGE_FORMS)
      .optional()
      .describe('What long delay lines are made of; by default shift for paper and latch-ring for tuned'),
    ringDepth: z.int().min(2).optional().describe('The least depth at which a line is a ring or RAM; by default 4'),
    storeCandidates: z
      .boolean()
      .optional()
      .describe("Store G's two results where they are narrower than its inputs; by default only in tuned"),
    schedule: z
      .enum(['greedy', 'optimal'])
      .optional()
      .describe('As early as possible (the default for paper), or for the fewest stored bits (for tuned)'),
    mergeLimit: z
      .int()
      .min(0)
      .max(64)
      .optional()
      .describe(
        'The longest node that is merged with its repetition child; by default 32 for tuned from n = 128, otherwise 0',
      ),
    fastLimit: z
      .int()
      .min(0)
      .optional()
      .describe('The longest node whose cells are built for speed; by default 32 for tuned from n = 128, otherwise 0'),
  })
  .refine(({ n, k }) => k <= n, { path: ['k'], error: 'cannot exceed design.n.' })
  .describe('The decoder to generate');
