import type { RunPlan } from '../backend.js';
import type { Stage } from '../engine/stage.js';

/** Puts the design's sources where the tools can read them. */
export function rtlStage({ design }: RunPlan): Stage {
  return {
    name: 'rtl',
    needs: [],
    reads: { settings: {}, files: {}, tools: {} },
    scripts: design.sources,
    outputs: Object.keys(design.sources),
    cost: { threads: 1 },
    run: async () => ({}),
  };
}
