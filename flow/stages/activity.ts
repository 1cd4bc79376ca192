import fs from 'node:fs';
import path from 'node:path';
import { formatClock } from '../../signoff/format.js';
import { dumpReader } from '../activity/dump-reader.js';
import { cppVersion } from '../activity/native.js';
import { dumpPlayback, type Origin, type Playback, saifPlayback, streamPlayback } from '../activity/playback.js';
import type { ReplayClocks } from '../activity/replay.js';
import {
  type NetlistSetup,
  netlistSimulation,
  type PowerSetup,
  portableSimulation,
  SAIF_FILE,
  type SaifDialect,
  type SimulationSummary,
  TABLE_FILE,
} from '../activity/simulator.js';
import type { RecordedStimulus } from '../activity/stimulus.js';
import { isModelled } from '../activity/stream.js';
import type { RunPlan } from '../backend.js';
import { InputError } from '../errors.js';
import { cutMacros } from '../macros/activity.js';
import type { Stage, StageContext } from '../runner/stage.js';
import { locateTool } from '../tools/locate.js';
import { costOf } from './cost.js';
import { userClocks } from './user-clocks.js';

export type ActivityMetrics = {
  source: Origin['source'];
  frames: Origin['frames'];
  /** The instance in the SAIF that stands for the top module. */
  scope: string | null;
  /** Instance pins in the SAIF, where it was simulated here. */
  pins: number | null;
  /** Null unless the netlist was simulated here. */
  delays: 'timed' | 'zero' | null;
  /** The share of the cell pins whose activity went into the power, where that was worked out here. */
  coverage: number | null;
  /** The first wrong output with delays, at the clock that the timer credits the netlist with. */
  wrong: string | null;
};

type Work = Pick<Stage, 'reads' | 'run'> & Partial<Stage>;

const NOT_SIMULATED = { scope: null, pins: null, delays: null, coverage: null, wrong: null };

/** Whether the run simulates its netlist with delays, where the back end gives them. */
export function wantsDelays({ design, config }: Pick<RunPlan, 'design' | 'config'>): boolean {
  return config.power.delays === 'timed' && design.stimulus !== undefined && design.stimulus.kind !== 'saif';
}

/** A netlist that misses its target works only at a slower clock, and the run's figures are for that one. */
function creditedHz(dir: string, targetHz: number): number {
  const file = path.join(dir, 'inputs', 'timing', 'closure.json');
  return (fs.existsSync(file) && JSON.parse(fs.readFileSync(file, 'utf8')).clockHz) || targetHz;
}

function warnOfFallback({ wrong, timed }: SimulationSummary, clockHz: number, { warn }: StageContext): void {
  if (!wrong) return;
  const instead = timed
    ? `Power is from a simulation with an ideal clock of ${formatClock(1e12 / timed.periodPs)} instead, which is right.`
    : 'No slower or ideal clock fixes that, so power is from the simulation without delays.';
  warn(`With its delays at ${formatClock(clockHz)}, the netlist fails: ${wrong}. ${instead}`);
}

async function simulated(plan: RunPlan, setup: NetlistSetup, playback: Playback): Promise<Work> {
  const { libs, top, clockPort, clockHz, dialect, power } = setup;
  const forPower = power && {
    voltage: power.voltageV,
    clocks: power.clocks,
    'power.delays': power.delays ? 'timed' : 'zero',
    'timing.ioDelay': power.delays?.ioShare ?? null,
  };
  const reads = {
    settings: { ...playback.settings, clock: clockHz, ports: [top, clockPort], dialect, ...forPower },
    files: { ...playback.files, ...Object.fromEntries(libs.map((file) => [path.basename(file), file])) },
    tools: { simulator: cppVersion() },
  };
  if (plan.dryRun) {
    const { script, paces } = playback.start();
    return { reads, ...portableSimulation(setup, script, { paces }), run: async () => null };
  }
  const simulation = netlistSimulation(await locateTool('cxx', plan.config.tools), setup);
  return {
    reads,
    command: simulation.command,
    prepare() {
      playback.prepare?.();
      simulation.prepare();
    },
    async run(context): Promise<ActivityMetrics> {
      const cut = cutMacros(plan, context.dir, setup);
      const { script, paces, finish } = playback.start(cut?.ports);
      const timedHz = creditedHz(context.dir, clockHz);
      const summary = await simulation.run(script, context, { timedHz, paces, instead: cut });
      cut?.restore(TABLE_FILE);
      const { pins = null, coverage = null, wrong = null, timed } = summary;
      const origin = await finish(summary, context);
      warnOfFallback(summary, timedHz, context);
      const delays = power?.isRecorded ? null : timed ? 'timed' : 'zero';
      return { ...origin, scope: top, pins, delays, coverage, wrong };
    },
  };
}

async function recorded(plan: RunPlan, setup: NetlistSetup, recording: RecordedStimulus): Promise<Work> {
  const { top, clockPort, clockHz, dialect, power } = setup;
  const playback = saifPlayback(recording, setup);
  const carried: Stage['scripts'] = plan.dryRun ? { [SAIF_FILE]: playback.text() } : {};
  if (power) {
    const work = await simulated(plan, { ...setup, power: { ...power, isRecorded: true } }, playback);
    return { ...work, scripts: { ...work.scripts, ...carried } };
  }
  const settings = { ...playback.settings, clock: clockHz, ports: [top, clockPort], dialect };
  return {
    needs: [],
    reads: { settings, files: playback.files, tools: {} },
    scripts: carried,
    async run(context): Promise<ActivityMetrics> {
      return { ...NOT_SIMULATED, ...(await playback.start().finish({ cycles: 0 }, context)), scope: top };
    },
  };
}

function replayClocks(plan: RunPlan, { ports = {} }: RecordedStimulus): ReplayClocks {
  const { config, design, clockHz } = plan;
  const others = config.timing.sdc ? userClocks(plan).others : [];
  const onBus = others.find(({ port }) => port?.endsWith(']') && !ports[port]);
  if (onBus) {
    throw new InputError(
      `rtl.activity cannot replay the clock ${onBus.name}, on ${onBus.port}. Give it a port of its own.`,
    );
  }
  const periods = others.flatMap(({ port, periodNs }) => (port && ports[port] ? [[port, 1000 * periodNs]] : []));
  const port = design.clockless ? null : design.clockPort;
  return { port, periodPs: 1e12 / clockHz, othersPs: Object.fromEntries(periods) };
}

function vectorless(): Work {
  const metrics: ActivityMetrics = { ...NOT_SIMULATED, source: 'vectorless', frames: null };
  return { needs: [], reads: { settings: {}, files: {}, tools: {} }, outputs: [], run: async () => metrics };
}

/**
 * Leaves the switching activity of stage `from`'s netlist in activity.saif, unless the design has no stimulus. With
 * `clocks`, the `timing` stage has the timer's loads and delays, and this one goes on to the power of each cell.
 */
export async function activityStage(
  plan: RunPlan,
  from: string,
  dialect: SaifDialect = 'opensta',
  clocks?: PowerSetup['clocks'],
): Promise<Stage> {
  const { config, design, corner, clockHz } = plan;
  const { stimulus, top, clockPort } = design;
  const timed = (name: string): string => path.join('inputs', 'timing', name);
  const delays = wantsDelays(plan) ? { sdf: timed('delays.sdf'), ioShare: config.timing.ioDelay } : undefined;
  const power = clocks && { loads: timed('loads.tsv'), voltageV: corner.used.voltageV, clocks, delays };
  const perMillion = power?.delays ? { seconds: 200, memoryMb: 2500 } : { seconds: power ? 80 : 25, memoryMb: 1200 };
  const stage = {
    name: 'activity',
    needs: power ? [from, 'timing'] : [from],
    scripts: {},
    outputs: power ? [SAIF_FILE, TABLE_FILE] : [SAIF_FILE],
    cost: costOf(plan, { ...perMillion, diskMb: 400, threads: 1 }),
  };
  if (!stimulus) return { ...stage, ...vectorless() };
  const clocking = { clockPort, isClockless: design.clockless, clockHz };
  const setup = {
    netlist: path.join('inputs', from, 'netlist.v'),
    libs: corner.used.libs,
    top,
    ...clocking,
    dialect,
    power,
  };
  if (stimulus.kind === 'saif') return { ...stage, ...(await recorded(plan, setup, stimulus)) };
  const playback = isModelled(stimulus)
    ? streamPlayback(stimulus, config.power.frames, config.power.stimulus)
    : dumpPlayback(stimulus, await dumpReader(stimulus.path, config.tools.python), replayClocks(plan, stimulus));
  return { ...stage, ...(await simulated(plan, setup, playback)) };
}
