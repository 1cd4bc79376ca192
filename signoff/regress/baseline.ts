import { z } from 'zod';
import { differingKeys } from '../compare/compare.js';
import { methodChanges, methodOf } from '../method.js';
import { metricsOf } from '../metrics.js';
import { provenanceSchema, type RunResult, settingsSchema } from '../result.js';
import { type Change, metricValuesSchema } from './report.js';

export const BASELINE_SCHEMA = 1;

const baselineCase = z.object({
  name: z.string(),
  metrics: metricValuesSchema,
  /** How the metrics were obtained, part by part. */
  method: z.record(z.string(), z.string().nullable()).optional(),
  settings: settingsSchema,
  provenance: provenanceSchema,
});

export const baselineSchema = z.object({ schema: z.literal(BASELINE_SCHEMA), cases: z.array(baselineCase) });

export type Baseline = z.infer<typeof baselineSchema>;
export type BaselineCase = z.infer<typeof baselineCase>;

export function baselineCaseOf(name: string, result: RunResult): BaselineCase {
  const { settings, provenance } = result;
  // The suite makes the case again; the command would only name one night's run.
  return {
    name,
    metrics: metricsOf(result),
    method: { ...methodOf(result) },
    settings,
    provenance: { ...provenance, command: null },
  };
}

/** A path by its last part, since the rest depends on where the suite lies and where it is run from. */
function fileName(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(fileName);
  return typeof value === 'string' ? value.replace(/.*\//, '') : value;
}

/** What differs between two runs of a case, apart from their figures. `paths` are the settings that name files. */
export function changesBetween(before: BaselineCase, after: BaselineCase, paths: readonly string[] = []): Change[] {
  const changes = (kind: Change['kind'], of: (side: BaselineCase) => Readonly<Record<string, unknown>>): Change[] =>
    differingKeys([of(before), of(after)]).map((name) => ({
      kind,
      name,
      before: of(before)[name] ?? null,
      after: of(after)[name] ?? null,
    }));
  const isMoved = ({ name, before: from, after: to }: Change): boolean =>
    paths.includes(name) && JSON.stringify(fileName(from)) === JSON.stringify(fileName(to));
  const hasInputs = before.provenance.inputs !== undefined && after.provenance.inputs !== undefined;
  return [
    ...methodChanges(before.method ?? {}, after.method ?? {}).map((change): Change => ({ kind: 'method', ...change })),
    ...changes('file', ({ provenance }) => (hasInputs && provenance.inputs) || {}),
    ...changes('setting', ({ settings }) => settings).filter((change) => !isMoved(change)),
    ...changes('tool', ({ provenance }) => provenance.tools),
    ...changes('version', ({ provenance }) => ({ version: provenance.version })),
    ...changes('commit', ({ provenance }) => ({ commit: provenance.commit })),
    ...changes('machine', ({ provenance }) => ({ machine: provenance.host?.cpu })),
  ];
}

/** A baseline that states no method is from before power had a choice of methods, and setup a choice of corners. */
export function withMethod(baseline: BaselineCase, result: RunResult): BaselineCase {
  if (baseline.method) return baseline;
  const activity = result.activity && { ...result.activity, delays: 'zero' as const, method: 'tool' as const };
  const { power, closure } = methodOf({ ...result, activity, settings: baseline.settings });
  return { ...baseline, method: { power, closure } };
}
