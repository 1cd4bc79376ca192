import { type DelayModel, scaledModel } from '../../rtl/architecture/delay-model.js';
import { type Config, configSchema } from '../config/schema.js';
import { libraryFor } from '../tech/corners.js';
import { readTechnology, type TechnologyFile } from '../tech/load.js';

export type TimedTechnology = Pick<TechnologyFile, 'name' | 'defaultClock' | 'delayModel'>;

interface Delays {
  delayModel: DelayModel;
  warnings: string[];
}

/** A technology that has not been calibrated borrows the default one's delays, in proportion to their clocks. */
export function delayModelOf(tech: TimedTechnology): Delays {
  if (tech.delayModel) return { delayModel: tech.delayModel, warnings: [] };
  const lender = readTechnology(configSchema.shape.tech.parse(undefined));
  return {
    delayModel: scaledModel(lender.delayModel as DelayModel, lender.defaultClock / tech.defaultClock),
    warnings: [
      `${tech.name} has no delayModel, so the schedule uses that of ${lender.name}, scaled by their default clocks. ` +
        '"opsc-flow calibrate" measures one.',
    ],
  };
}

/**
 * The delays that a run can reach where its setup has to close. Repair moves only the critical cells to the fastest
 * Vt flavour, and that costs far less than the storage of a pipeline that is packed for the slowest.
 */
export function closingDelays(tech: TechnologyFile, { corner, timing }: Config): Delays {
  const { delayModel, warnings } = delayModelOf(tech);
  const { fastestFlavour = 1, corners } = delayModel;
  const flavour = timing.multiVt ? fastestFlavour : 1;
  if (!corners) {
    if (timing.closeAt === 'all') {
      warnings.push(
        `The delayModel of ${tech.name} has no corners, so the schedule does not allow for the slowest. ` +
          '"opsc-flow calibrate" measures them.',
      );
    }
    return { delayModel: scaledModel(delayModel, flavour), warnings };
  }
  const slowness = timing.closeAt === 'all' ? Math.max(...Object.values(corners)) : corners[libraryFor(tech, corner)];
  return { delayModel: scaledModel(delayModel, flavour * (slowness ?? 1)), warnings };
}
