import type { Measurements } from '../../signoff/measurements.js';
import type { RunPlan } from '../backend.js';
import { extractedCorners } from './route.js';

/** What timing and power are taken on. */
export interface Analysed {
  /** The stage whose database is loaded. */
  from: string;
  alsoNeeds: string[];
  parasitics: Measurements['parasitics'];
  clocks: 'ideal' | 'propagated';
}

export function analysed(plan: RunPlan): Analysed {
  const on = (from: string, parasitics: Analysed['parasitics'], clocks: Analysed['clocks']): Analysed => ({
    from,
    alsoNeeds: [],
    parasitics,
    clocks,
  });
  switch (plan.to) {
    case 'synth':
      return on('netlist', 'none', 'ideal');
    case 'floorplan':
      return on('floorplan', 'none', 'ideal');
    case 'place':
      return on('place', 'placement', 'ideal');
    case 'cts':
      return on('repair', 'placement', 'propagated');
    case 'groute':
      return on('groute', 'global-route', 'propagated');
    default:
      if (extractedCorners(plan).length > 0) return on('route', 'extracted', 'propagated');
      return { ...on('route', 'global-route', 'propagated'), alsoNeeds: ['groute'] };
  }
}
