import { describeBasis, failureLines } from '../headline.js';
import { metricsOf } from '../metrics.js';
import type { RunResult } from '../result.js';
import { type BaselineCase, baselineCaseOf, changesBetween, withMethod } from './baseline.js';
import type { CaseReport } from './report.js';
import { applyRules, isBreach, type Rules } from './rules.js';
import { describeBreach, describeCauses } from './wording.js';

export interface CaseRun {
  name: string;
  rules: Rules;
  /** Without a result, `error` says why the case could not run. */
  result?: RunResult;
  error?: string;
  elapsedSeconds: number;
  /** The settings that name files. */
  paths?: readonly string[];
}

/**
 * Holds a case to its rules. When it is to become the baseline (`accepting`), it may have moved by any amount, but
 * must still have every metric and keep within `min` and `max`.
 */
export function judgeCase(run: CaseRun, baseline: BaselineCase | undefined, accepting: boolean): CaseReport {
  const { name, rules, result, elapsedSeconds } = run;
  const changes =
    result && baseline ? changesBetween(withMethod(baseline, result), baselineCaseOf(name, result), run.paths) : [];
  const report = (problems: string[], rest: Partial<CaseReport> = {}): CaseReport => ({
    name,
    runId: result?.id ?? null,
    passed: problems.length === 0,
    problems,
    metrics: {},
    verdicts: [],
    changes,
    elapsedSeconds,
    ...rest,
  });
  if (!result) return report([`It could not run: ${run.error}`]);
  if (result.failure) return report([`It failed in ${failureLines(result, (log) => `${result.id}/${log}`).join(' ')}`]);

  const metrics = metricsOf(result);
  const verdicts = baseline ? applyRules(rules, metrics, baseline.metrics) : [];
  const breaches = (baseline && !accepting ? verdicts : applyRules(rules, metrics, metrics)).filter(isBreach);
  const hasViolations = breaches.some(({ metric }) => metric === 'violations');
  return report(
    [
      ...(baseline || accepting ? [] : ['It has no baseline. Make one with --update-baseline.']),
      ...breaches.map(describeBreach),
      ...(hasViolations ? result.violations.map(({ message }) => message) : []),
      ...(breaches.length > 0 && !accepting ? describeCauses(changes) : []),
    ],
    { basis: describeBasis(result), metrics, verdicts },
  );
}
