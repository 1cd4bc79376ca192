import type { CornerTiming } from '../../signoff/measurements/timing.js';
import type { Check } from '../../signoff/measurements.js';
import type { Report } from './reports/report.js';

export const UM2_PER_MM2 = 1e6;

export const MISSED_CLOCK_CAVEAT: string =
  'Setup is missed, so the clock is taken as 1 / (period − slack). That holds if every failing path has a whole cycle, from register to register.';

export function cornerTiming(
  corner: string,
  clockHz: number,
  setupSlackNs: number | null,
  holdSlackNs: number | null,
): CornerTiming {
  const periodNs = setupSlackNs === null ? 0 : 1e9 / clockHz - setupSlackNs;
  return { corner, setupSlackNs, holdSlackNs, fmaxHz: periodNs > 0 ? 1e9 / periodNs : null };
}

type Totals = Pick<CornerTiming, 'setupTnsNs' | 'holdTnsNs' | 'failingEndpoints' | 'failingHoldEndpoints'>;

/** A view's TNS and failing endpoints, where a summary gives them. With `isWhole`, its totals stand for this view. */
export function totalsOf(reports: readonly Report[], view: string, isWhole: (report: Report) => boolean): Totals {
  const of = (check: 'setup' | 'hold'): { tnsNs?: number; failing?: number } | undefined =>
    reports
      .filter(({ details, metrics }) => details.check === check && metrics.tns_ns !== undefined)
      .flatMap((report) => {
        const { tns_ns: tnsNs, violating_paths: failing } = report.metrics;
        return report.details.viewTotals?.[view] ?? (isWhole(report) ? { tnsNs, failing } : []);
      })
      .toSorted((a, b) => (a.tnsNs ?? 0) - (b.tnsNs ?? 0))[0];
  const [setup, hold] = [of('setup'), of('hold')];
  return {
    setupTnsNs: setup?.tnsNs ?? null,
    holdTnsNs: hold?.tnsNs ?? null,
    failingEndpoints: setup?.failing ?? null,
    failingHoldEndpoints: hold?.failing ?? null,
  };
}

/** The checks whose counts the reports hold. Where several hold one, the highest counts. */
export function checksOf(reports: readonly Report[]): Check[] {
  const counts: Record<string, (report: Report) => number | undefined> = {
    routing: ({ metrics }) => metrics.drc_violations,
    connectivity: ({ metrics }) => metrics.connectivity_violations,
    antenna: ({ metrics }) => metrics.antenna_violations,
    slew: ({ details }) => details.ruleViolations?.max_tran,
    capacitance: ({ details }) => details.ruleViolations?.max_cap,
  };
  return Object.entries(counts).map(([name, countOf]): Check => {
    const found = reports.flatMap((report) => countOf(report) ?? []);
    if (found.length === 0) return { name, status: 'not-run', value: null, note: 'no report holds this check' };
    const value = Math.max(...found);
    return { name, status: value === 0 ? 'passed' : 'failed', value };
  });
}

/** Whether two printed figures are the same but for rounding. */
export function agree(a: number, b: number): boolean {
  return Math.abs(a - b) <= 0.005 * Math.max(Math.abs(a), Math.abs(b));
}
