import type { FloorplanMetrics } from '../stages/floorplan.js';
import type { Findings, Finished } from './findings.js';

export function layoutFindings({ metricsOf, fileOf }: Finished): Findings {
  const die = metricsOf<FloorplanMetrics>('floorplan');
  return {
    ...(die && {
      die: { widthUm: die.widthUm, heightUm: die.heightUm },
      dieAreaMm2: (die.widthUm * die.heightUm) / 1e6,
    }),
    files: {
      layoutPng: fileOf('gds', 'layout.png') ?? fileOf('picture', 'layout.png'),
      gds: fileOf('gds', 'design.gds'),
    },
  };
}
