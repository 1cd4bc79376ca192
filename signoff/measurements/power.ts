import { z } from 'zod';
import { measured } from './measured.js';

const cellShare = z.object({
  name: z.string(),
  instances: z.number(),
  areaMm2: z.number(),
  dynamicW: measured,
  leakageW: measured,
});

export const powerSplit = z.object({ internalW: z.number(), switchingW: z.number(), leakageW: z.number() });

export const powerFields = {
  /** At the run's corner. */
  power: powerSplit.nullable(),
  activity: z
    .object({
      source: z.enum(['netlist-simulation', 'vcd', 'saif', 'vectorless']),
      frames: measured,
      /** The share of cell pins whose activity came from the source, from 0 to 1. */
      coverage: measured,
    })
    .nullable(),
  /** Named sequential, combinational, clock (the tree's buffers and gates) and buffer (on data nets). */
  cellClasses: z.array(cellShare),
  /** By the design's own groups, such as the level of the decoding tree. */
  cellGroups: z.array(cellShare),
};

export type CellShare = z.infer<typeof cellShare>;

export function noPower(): z.infer<z.ZodObject<typeof powerFields>> {
  return { power: null, activity: null, cellClasses: [], cellGroups: [] };
}
