import path from 'node:path';
import { formatClock } from '../../signoff/format.js';
import { cppVersion } from '../activity/native.js';
import { readSaif, rescaledSaif } from '../activity/saif.js';
import { preparable, type Script, writeLines } from '../activity/script.js';
import {
  type NetlistSetup,
  netlistSimulation,
  portableSimulation,
  SAIF_FILE,
  type SaifDialect,
  type SimulationSummary,
} from '../activity/simulator.js';
import type { RecordedStimulus, StreamStimulus } from '../activity/stimulus.js';
import { powerScript, STREAM_SCRIPT_VERSION } from '../activity/stream.js';
import { replayDump } from '../activity/vcd.js';
import type { RunPlan } from '../backend.js';
import type { Stage, StageContext } from '../engine/stage.js';
import { locateTool } from '../tools/locate.js';
import { costOf } from './cost.js';

export type ActivityMetrics = {
  source: 'netlist-simulation' | 'vcd' | 'saif' | 'vectorless';
  /** Frames that entered while activity was counted. */
  frames: number | null;
  /** The instance in the SAIF that stands for the top module. */
  scope: string | null;
  /** Instance pins in the SAIF, where it was simulated here. */
  pins: number | null;
};

type Work = Pick<Stage, 'reads' | 'run'> &
  Partial<Pick<Stage, 'scripts' | 'command' | 'outputs' | 'needs' | 'prepare'>>;

/** What to play on the netlist, and what to make of the outcome. */
interface Playback {
  settings: Stage['reads']['settings'];
  files: Stage['reads']['files'];
  prepare?(): void;
  start(): {
    script: Script;
    finish(summary: SimulationSummary, context: StageContext): Pick<ActivityMetrics, 'source' | 'frames'>;
  };
}

/** A clock this close to the recording's is the same one. */
const CLOCK_TOLERANCE = 0.002;
/** More frames would block the flow for too long. */
const MOST_FRAMES_PREPARED = 2000;

function streamPlayback({ config }: RunPlan, stimulus: StreamStimulus): Playback {
  const { frames, stimulus: load } = config.power;
  const fingerprint = [stimulus.fingerprint, stimulus.latency, STREAM_SCRIPT_VERSION];
  const script = preparable(() => powerScript(stimulus, frames, load));
  return {
    settings: { 'power.frames': frames, 'power.stimulus': load, frames: fingerprint },
    files: {},
    prepare: frames <= MOST_FRAMES_PREPARED ? script.prepare : undefined,
    start: () => ({
      script: script.take(),
      finish(_, { warn }) {
        if (load === 'idle') warn('power.stimulus is idle: power and energy are those with no frame in flight.');
        return { source: 'netlist-simulation', frames: load === 'idle' ? 0 : frames };
      },
    }),
  };
}

function dumpPlayback({ design }: RunPlan, recording: RecordedStimulus): Playback {
  return {
    settings: { 'rtl.scope': recording.scope ?? null },
    files: { 'rtl.activity': recording.path },
    start() {
      const replay = replayDump(recording, design.clockPort);
      return {
        script: replay.script,
        finish({ cycles }, { warn }) {
          if (cycles < replay.cycles()) {
            warn(
              `The netlist reproduces only the last ${cycles} of the VCD's ${replay.cycles()} cycles; power is for those.`,
            );
          }
          return { source: 'vcd', frames: null };
        },
      };
    },
  };
}

async function simulated(plan: RunPlan, setup: NetlistSetup, playback: Playback): Promise<Work> {
  const { libs, top, clockPort, clockHz, dialect } = setup;
  const reads = {
    settings: { ...playback.settings, clock: clockHz, ports: [top, clockPort], dialect },
    files: { ...playback.files, ...Object.fromEntries(libs.map((file) => [path.basename(file), file])) },
    tools: { simulator: cppVersion() },
  };
  if (plan.dryRun) return { reads, ...portableSimulation(setup, playback.start().script), run: async () => null };
  const simulation = netlistSimulation(await locateTool('cxx', plan.config.tools), setup);
  return {
    reads,
    command: simulation.command,
    prepare() {
      playback.prepare?.();
      simulation.prepare();
    },
    async run(context): Promise<ActivityMetrics> {
      const { script, finish } = playback.start();
      const summary = await simulation.run(script, context);
      return { ...finish(summary, context), scope: top, pins: summary.pins };
    },
  };
}

function passedOn({ design, clockHz, dryRun }: RunPlan, recording: RecordedStimulus, dialect: SaifDialect): Work {
  const { top, clockPort } = design;
  const carried = (): string => [...rescaledSaif(readSaif(recording, clockPort), top, clockHz, dialect)].join('\n');
  return {
    needs: [],
    reads: {
      settings: { 'rtl.scope': recording.scope ?? null, clock: clockHz, ports: [top, clockPort], dialect },
      files: { 'rtl.activity': recording.path },
      tools: {},
    },
    scripts: dryRun ? { [SAIF_FILE]: carried() } : {},
    async run({ dir, signal, warn }): Promise<ActivityMetrics> {
      const saif = readSaif(recording, clockPort);
      await writeLines(path.join(dir, SAIF_FILE), rescaledSaif(saif, top, clockHz, dialect), signal);
      if (Math.abs(saif.clockHz / clockHz - 1) > CLOCK_TOLERANCE) {
        warn(
          `The SAIF was recorded at ${formatClock(saif.clockHz)}; its toggle rates are rescaled to ${formatClock(clockHz)}.`,
        );
      }
      return { source: 'saif', frames: null, scope: top, pins: null };
    },
  };
}

function vectorless(): Work {
  const metrics: ActivityMetrics = { source: 'vectorless', frames: null, scope: null, pins: null };
  return { needs: [], reads: { settings: {}, files: {}, tools: {} }, outputs: [], run: async () => metrics };
}

/** Leaves the switching activity of stage `from`'s netlist in activity.saif, unless the design has no stimulus. */
export async function activityStage(plan: RunPlan, from: string, dialect: SaifDialect = 'opensta'): Promise<Stage> {
  const { stimulus, top, clockPort } = plan.design;
  const cost = costOf(plan, { seconds: 25, memoryMb: 500, diskMb: 220, threads: 1 });
  const stage = { name: 'activity', needs: [from], scripts: {}, outputs: [SAIF_FILE], cost };
  if (!stimulus) return { ...stage, ...vectorless() };
  if (stimulus.kind === 'saif') return { ...stage, ...passedOn(plan, stimulus, dialect) };
  const netlist = path.join('inputs', from, 'netlist.v');
  const setup = { netlist, libs: plan.corner.used.libs, top, clockPort, clockHz: plan.clockHz, dialect };
  const playback = stimulus.kind === 'stream' ? streamPlayback(plan, stimulus) : dumpPlayback(plan, stimulus);
  return { ...stage, ...(await simulated(plan, setup, playback)) };
}
