import type { GrouteMetrics } from '../stages/groute.js';
import type { RouteMetrics } from '../stages/route.js';
import { counted, type Findings, type Finished } from './findings.js';

export function routingFindings({ early, metricsOf }: Finished): Findings {
  const groute = metricsOf<GrouteMetrics>('groute');
  const first = metricsOf<RouteMetrics>('route');
  const route = first && { ...first, ...metricsOf<RouteMetrics>('postroute') };
  return {
    wireLengthUm: (route ?? groute)?.wireLengthUm ?? null,
    drcViolations: route?.drcViolations ?? null,
    routingOverflow: route ? null : (groute?.overflow ?? null),
    checks: [
      counted('routing', route?.drcViolations, early),
      route
        ? counted('overflow', null, 'the detailed routing check replaces it')
        : counted('overflow', groute?.overflow, early),
      counted('antenna', route?.antennaViolations, route ? 'the technology has no antenna rules' : early),
    ],
  };
}
