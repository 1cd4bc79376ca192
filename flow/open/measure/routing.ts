import type { GrouteMetrics } from '../stages/groute.js';
import type { RouteMetrics } from '../stages/route.js';
import type { RouteCheckMetrics } from '../stages/route-check.js';
import { counted, type Findings, type Finished } from './findings.js';

export function routingFindings({ early, metricsOf }: Finished): Findings {
  const groute = metricsOf<GrouteMetrics>('groute');
  const first = metricsOf<RouteMetrics>('route');
  const route = first && { ...first, ...metricsOf<RouteMetrics>('postroute') };
  // The track router and OpenROAD's check of its wires mostly find the same violations.
  const checked = metricsOf<RouteCheckMetrics>('route-check')?.violations ?? 0;
  const violations = route && Math.max(route.drcViolations, checked);
  return {
    wireLengthUm: (route ?? groute)?.wireLengthUm ?? null,
    drcViolations: violations ?? null,
    routingOverflow: route ? null : (groute?.overflow ?? null),
    checks: [
      counted('routing', violations, early),
      route
        ? counted('overflow', null, 'the detailed routing check replaces it')
        : counted('overflow', groute?.overflow, early),
      counted('antenna', route?.antennaViolations, route ? 'the technology has no antenna rules' : early),
    ],
  };
}
