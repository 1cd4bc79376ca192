import type { Measurements } from '../../signoff/measurements.js';

/** What timing and power are taken on. */
export interface Analysed {
  /** The stage whose database is loaded. */
  from: string;
  alsoNeeds: string[];
  parasitics: Measurements['parasitics'];
  clocks: 'ideal' | 'propagated';
}
