import { formatCount } from '../../../signoff/format.js';
import type { Check } from '../../../signoff/measurements.js';
import { type CheckMetrics, gdsObstacle } from '../klayout/check-stage.js';
import { deckObstacle } from '../klayout/deck-runner.js';
import { counted, type Finished } from './findings.js';

/** The check of a stage that reads the GDS. Its note gives the first places that fail, and what was counted apart. */
export function layoutCheck(name: string, metrics: CheckMetrics | undefined, whyNot: string, edits = 0): Check {
  if (!metrics || 'notRun' in metrics) return counted(name, null, metrics?.notRun ?? whyNot);
  const { ours, library, chip, examples } = metrics;
  const apart = [
    ...(library > 0 ? [`${formatCount(library)} inside library cells`] : []),
    ...(chip > 0 ? [`${formatCount(chip)} of rules that only a whole chip can meet`] : []),
  ];
  const remarks = [
    ...examples,
    ...(apart.length > 0 ? [`counted apart: ${apart.join(' and ')}`] : []),
    ...(edits > 0 ? [`the deck ran with ${edits} edit${edits === 1 ? '' : 's'} from the technology's file`] : []),
  ];
  const note = [...remarks, `see ${name}/${name}.rpt`].join('; ');
  return { ...counted(name, ours, whyNot), ...(remarks.length > 0 && { note }) };
}

export function layoutChecks({ plan, early, metricsOf }: Finished): Check[] {
  const obstacles = { lvs: gdsObstacle(plan.tech), geometry: gdsObstacle(plan.tech), drc: deckObstacle(plan) };
  const hasGds = metricsOf('gds') !== undefined;
  return Object.entries(obstacles).map(([name, obstacle]) =>
    layoutCheck(
      name,
      metricsOf(name),
      hasGds ? (obstacle ?? 'a stage failed first') : `there is no GDS: ${early}`,
      name === 'drc' ? plan.tech.drc?.edits.length : 0,
    ),
  );
}
