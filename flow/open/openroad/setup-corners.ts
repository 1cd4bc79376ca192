import type { RunPlan } from '../../backend.js';
import type { Corner } from '../../tech/technology.js';
import { type CellModel, cellModels } from './cell-models.js';

/** The load on the cell by which corners are ranked, in its own inputs. */
const FANOUT = 4;

/** The corners where setup has to close, the slowest first. Buffers, the clock tree and sizes are planned for that one. */
export function setupCornersOf({ tech, corner, config }: RunPlan): Corner[] {
  if (config.timing.closeAt === 'corner') return [corner.used];
  const delayNs = ({ libs, derate }: Corner): number => {
    const { delay, inputFf } = cellModels(libs).get(tech.cells.driver) as CellModel;
    return derate.late * (delay.ns + FANOUT * inputFf * delay.nsPerFf);
  };
  return tech.corners.toSorted((a, b) => delayNs(b) - delayNs(a) || a.name.localeCompare(b.name));
}
