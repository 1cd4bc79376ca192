import { expect, test } from 'vitest';
import { progressOf, routingOverflow, wireLengthUm } from '../../flow/open/openroad/log.js';
import { slackHistogram } from '../../flow/open/stages/timing.js';

test('the last overflow and wire length of a log count, and their absence is not a zero', () => {
  const report = (overflow) => `Total   1964   445   22.70%   1 /  2 /  ${overflow}\n`;
  expect(routingOverflow(report(31) + report(4))).toBe(4);
  expect(wireLengthUm('[INFO GRT-0018] Total wirelength: 116 um\nTotal wire length = 98 um.\n')).toBe(98);
  expect([routingOverflow('nothing'), wireLengthUm('Total wire length on LAYER metal2 = 5 um.')]).toEqual([null, null]);
});

test('progress comes from the scripts, the placer and the router', () => {
  expect(progressOf('== hold round 1: 12 endpoints (40 s)')).toBe('hold round 1: 12 endpoints');
  expect(progressOf('      120 |   0.7800 |  7.5e+06 |')).toBe('global placement: iteration 120, overflow 0.78');
  expect(progressOf('[INFO DRT-0199]   Number of violations = 23.')).toMatch(/23 violations left/);
  expect(progressOf('[INFO ORD-0030] Using 2 thread(s).')).toBeUndefined();
});

test('no bin of the slack histogram mixes failing and passing endpoints', () => {
  const bins = slackHistogram([-0.01, 0, 0.004, 0.7, 1.2]);
  expect(bins.reduce((sum, bin) => sum + bin.endpoints, 0)).toBe(5);
  expect(bins.slice(0, 2)).toEqual([
    { fromNs: -0.05, toNs: 0, endpoints: 1 },
    { fromNs: 0, toNs: 0.05, endpoints: 2 },
  ]);
  expect(slackHistogram([])).toEqual([]);
});
