import type { DelayModel } from '../../rtl/architecture/delay-model.js';
import { configSchema } from '../config/schema.js';
import { readTechnology, type TechnologyFile } from '../tech/load.js';

export type TimedTechnology = Pick<TechnologyFile, 'name' | 'defaultClock' | 'delayModel'>;

/** A technology that has not been calibrated borrows the default one's delays, in proportion to their clocks. */
export function delayModelOf(tech: TimedTechnology): { delayModel: DelayModel; warnings: string[] } {
  if (tech.delayModel) return { delayModel: tech.delayModel, warnings: [] };
  const lender = readTechnology(configSchema.shape.tech.parse(undefined));
  const scale = lender.defaultClock / tech.defaultClock;
  return {
    delayModel: JSON.parse(JSON.stringify(lender.delayModel), (_, ns) => (typeof ns === 'number' ? ns * scale : ns)),
    warnings: [
      `${tech.name} has no delayModel, so the schedule uses that of ${lender.name}, scaled by their default clocks. ` +
        '"opsc-flow calibrate" measures one.',
    ],
  };
}
