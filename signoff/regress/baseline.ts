import { z } from 'zod';
import { differingKeys } from '../compare/compare.js';
import { metricsOf } from '../metrics.js';
import { provenanceSchema, type RunResult, settingsSchema } from '../result.js';
import { type Change, metricValuesSchema } from './report.js';

export const BASELINE_SCHEMA = 1;

const baselineCase = z.object({
  name: z.string(),
  metrics: metricValuesSchema,
  settings: settingsSchema,
  provenance: provenanceSchema,
});

export const baselineSchema = z.object({ schema: z.literal(BASELINE_SCHEMA), cases: z.array(baselineCase) });

export type Baseline = z.infer<typeof baselineSchema>;
export type BaselineCase = z.infer<typeof baselineCase>;

export function baselineCaseOf(name: string, result: RunResult): BaselineCase {
  const { settings, provenance } = result;
  // The suite makes the case again; the command would only name one night's run.
  return { name, metrics: metricsOf(result), settings, provenance: { ...provenance, command: null } };
}

/** What differs between two runs of a case, apart from their figures. */
export function changesBetween(before: BaselineCase, after: BaselineCase): Change[] {
  const changes = (kind: Change['kind'], of: (side: BaselineCase) => Readonly<Record<string, unknown>>): Change[] =>
    differingKeys([of(before), of(after)]).map((name) => ({
      kind,
      name,
      before: of(before)[name] ?? null,
      after: of(after)[name] ?? null,
    }));
  return [
    ...changes('setting', ({ settings }) => settings),
    ...changes('tool', ({ provenance }) => provenance.tools),
    ...changes('version', ({ provenance }) => ({ version: provenance.version })),
    ...changes('commit', ({ provenance }) => ({ commit: provenance.commit })),
    ...changes('machine', ({ provenance }) => ({ machine: provenance.host?.cpu })),
  ];
}
