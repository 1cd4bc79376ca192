import type { FloorplanMetrics } from '../stages/floorplan.js';
import type { Findings, Finished } from './findings.js';
import { layoutChecks } from './layout-checks.js';

export function layoutFindings(finished: Finished): Findings {
  const { plan, on, metricsOf, fileOf } = finished;
  const die = metricsOf<FloorplanMetrics>('floorplan');
  return {
    ...(die && {
      die: { widthUm: die.widthUm, heightUm: die.heightUm },
      dieAreaMm2: (die.widthUm * die.heightUm) / 1e6,
    }),
    checks: layoutChecks(finished),
    files: {
      layoutPng: fileOf('gds', 'layout.png') ?? fileOf('picture', 'layout.png'),
      gds: fileOf('gds', 'design.gds'),
      def: fileOf('finish', 'design.def'),
      lef: fileOf('finish', 'design.lef'),
      poweredNetlist: fileOf('finish', 'powered.v'),
      liberty: fileOf('handover', 'design.lib'),
      sdc: fileOf('handover', 'design.sdc'),
      sdf: fileOf('handover', 'design.sdf'),
      spef: on.parasitics === 'extracted' ? fileOf(on.from, `${plan.corner.used.rc.name}.spef`) : undefined,
    },
  };
}
