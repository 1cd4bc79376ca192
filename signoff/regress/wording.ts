import { formatChange, formatSetting } from '../format.js';
import { METRICS, type MetricName } from '../metrics.js';
import type { Change, Verdict } from './report.js';

export function describeChange({ kind, name, before, after }: Change): string {
  return `${kind === name ? kind : `${kind} ${name}`} ${formatSetting(before)} → ${formatSetting(after)}`;
}

/** A sentence on a rule that was broken, which names the metric as a suite does. */
export function describeBreach({ metric, outcome, baseline, value, limit }: Verdict): string {
  const { label, format } = METRICS[metric as MetricName];
  const name = `${label} (${metric})`;
  if (outcome === 'missing') return `${name} is missing from ${value === null ? 'the result' : 'the baseline'}.`;
  const hasMoved = baseline !== null && baseline !== value;
  const movement = hasMoved ? `went from ${format(baseline)} to ${format(value)}` : `is ${format(value)}`;
  const change = hasMoved && baseline !== 0 ? ` (${formatChange(baseline, value)})` : '';
  return `${name} ${movement}${change}, past its limit of ${format(limit)}.`;
}
