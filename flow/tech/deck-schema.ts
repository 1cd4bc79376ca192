import { z } from 'zod';
import { filePath } from '../config/paths.js';

/** A rule deck for KLayout. */
export const deckSchema = z.strictObject({
  deck: filePath.describe('A .lydrc or .drc file that reads $in_gds and writes its markers to $report_file'),
  oldestKlayout: z
    .string()
    .regex(/^\d+(\.\d+)+$/, 'must be a version in quotes, such as "0.30".')
    .default('0.28'),
  variables: z
    .record(z.string().regex(/^[a-z_]\w*$/i), z.union([z.string(), z.number(), z.boolean()]))
    .default({})
    .describe("Given to the deck with KLayout's -rd"),
  edits: z
    .array(z.strictObject({ from: z.string().min(1), to: z.string() }))
    .default([])
    .describe('Text to replace in the copy of the deck that runs'),
  chipRules: z
    .array(z.string().min(1))
    .default([])
    .describe('The rules that only a whole chip can meet, such as density; * stands for any text'),
});

export type DeckFile = z.output<typeof deckSchema>;
