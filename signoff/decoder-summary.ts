import { z } from 'zod';
import { measured } from './measurements/measured.js';

/** What the generator knows of a polar decoder, as a result keeps it. */
export const decoderSummarySchema = z.object({
  fUnits: z.number(),
  gUnits: z.number(),
  shortcutBits: z.object({ r0: z.number(), r1: z.number(), spc: z.number(), rep: z.number() }),
  llrBufferBits: z.number(),
  /** Delay lines by the length of the tree node that owns them. A depth is in cycles, summed over those nodes. */
  buffers: z.array(
    z.object({
      nodeLength: z.number(),
      llrDepth: z.number(),
      llrBits: z.number(),
      psulDepth: z.number(),
      psulBits: z.number(),
    }),
  ),
  /** Each operation with its pipeline stage, in decoding order. `kind` is f, g, spc, rep and so on. */
  schedule: z.array(z.object({ stage: z.number(), kind: z.string(), nodeLength: z.number(), offset: z.number() })),
});

/** The density-evolution bound on the error rate of the decoder's own arithmetic: computed, not simulated. */
export const errorBoundSchema = z.array(z.object({ ebn0Db: z.number(), fer: z.number(), ber: measured }));

export type DecoderSummary = z.infer<typeof decoderSummarySchema>;
export type ErrorBound = z.infer<typeof errorBoundSchema>;
