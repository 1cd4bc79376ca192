import path from 'node:path';
import { cppVersion } from '../activity/native.js';
import { netlistSimulation, SAIF_FILE, type SaifDialect } from '../activity/simulator.js';
import { powerScript, STREAM_SCRIPT_VERSION } from '../activity/stream.js';
import type { RunPlan } from '../backend.js';
import type { Stage } from '../engine/stage.js';
import { locateTool } from '../tools/locate.js';

export type ActivityMetrics = {
  source: 'netlist-simulation' | 'vcd' | 'saif' | 'vectorless';
  /** Frames that entered while activity was counted. */
  frames: number | null;
  /** The instance in the SAIF that stands for the top module. */
  scope: string | null;
  /** Instance pins in the SAIF. */
  pins: number | null;
};

/** Leaves the switching activity of stage `from`'s netlist in activity.saif, unless the design has no stimulus. */
export async function activityStage(plan: RunPlan, from: string, dialect: SaifDialect = 'opensta'): Promise<Stage> {
  const { design, config, clockHz } = plan;
  const { stimulus, top, clockPort } = design;
  const stage = { name: 'activity', needs: [from], scripts: {}, cost: { threads: 1 } };
  if (stimulus?.kind !== 'stream' || plan.dryRun) {
    const metrics: ActivityMetrics = { source: 'vectorless', frames: null, scope: null, pins: null };
    return { ...stage, reads: { settings: {}, files: {}, tools: {} }, outputs: [], run: async () => metrics };
  }
  const { libs } = plan.corner.used;
  const netlist = path.join('inputs', from, 'netlist.v');
  const simulation = netlistSimulation(await locateTool('cxx', config.tools), {
    netlist,
    libs,
    top,
    clockPort,
    clockHz,
    dialect,
  });
  const { frames, stimulus: load } = config.power;
  return {
    ...stage,
    reads: {
      settings: {
        clock: clockHz,
        'power.frames': frames,
        'power.stimulus': load,
        frames: [stimulus.fingerprint, stimulus.latency, STREAM_SCRIPT_VERSION],
      },
      files: Object.fromEntries(libs.map((file) => [path.basename(file), file])),
      tools: { simulator: cppVersion() },
    },
    command: simulation.command,
    outputs: [SAIF_FILE],
    async run(context): Promise<ActivityMetrics> {
      const { pins } = await simulation.run(powerScript(stimulus, frames, load), context);
      if (load === 'idle')
        context.warn('power.stimulus is idle: power and energy per bit are those with no frame in flight.');
      return { source: 'netlist-simulation', frames: load === 'idle' ? 0 : frames, scope: top, pins };
    },
  };
}
