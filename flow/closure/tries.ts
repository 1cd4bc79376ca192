/**
 * The policy for retries. A try is judged on its global routes, and again at its end. One that is lost by then is not
 * routed in detail, if another can follow.
 */
import { formatClock } from '../../signoff/format.js';
import { findViolations } from '../../signoff/judge.js';
import type { GrouteMetrics } from '../open/stages/groute.js';
import type { LoopMetrics } from '../open/stages/repair.js';
import { type Engine, type Execution, execute, judgedFmaxHz } from '../run/execution.js';
import type { Setup } from '../run/setup.js';
import type { StageOutcome } from '../runner/stage.js';
import { type Profile, profileOf, repairsQuickly } from './profile.js';
import { type Remedy, rebuilds, redesign, type Shortfall, thoroughRepair } from './remedies.js';

const MOST_REDESIGNS = 3;
const JUDGED_STAGE = 'groute';

export interface Ended {
  setup: Setup;
  execution: Execution;
}

function profileAt({ config, built }: Setup, cells: number | undefined): Profile {
  return profileOf({ config, design: built.design, cells });
}

/** Each repair or legaliser that has run out of room says so by naming this setting. */
const ROOM = 'floorplan.utilization';
const NO_PLACE: Shortfall = { isCongested: true, isFull: true, buffersPerInput: 0, fmaxHz: null };

function ranOutOfRoom({ warnings }: StageOutcome): boolean {
  return warnings.some((warning) => warning.includes(ROOM));
}

/** Global routes are an estimate, and repair after detailed routing closes a small miss. */
function routedShortfall(setup: Setup, outcome: StageOutcome, cells: number | undefined): Shortfall {
  const { overflow, setupLeftNs, buffersPerInput = 0 } = outcome.metrics as Partial<GrouteMetrics>;
  const missedShare = (-(setupLeftNs ?? 0) * setup.built.clockHz) / 1e9;
  const isLost = missedShare > profileAt(setup, cells).lostShare;
  return {
    isCongested: Boolean(overflow),
    isFull: ranOutOfRoom(outcome),
    buffersPerInput,
    fmaxHz: isLost ? setup.built.clockHz / (1 + missedShare) : null,
  };
}

function finalShortfall(setup: Setup, { measurements, outcomes }: Execution): Shortfall {
  const routed = outcomes.find(({ name }) => name === JUDGED_STAGE)?.metrics as Partial<GrouteMetrics> | undefined;
  const fmaxHz = judgedFmaxHz(setup, measurements);
  return {
    isCongested: Boolean(measurements.routingOverflow || measurements.drcViolations),
    isFull: outcomes.some(ranOutOfRoom),
    buffersPerInput: routed?.buffersPerInput ?? 0,
    fmaxHz: fmaxHz !== null && fmaxHz < setup.built.clockHz ? fmaxHz : null,
  };
}

function faultsOf({ config, corner, built }: Setup, { measurements }: Execution): string[] {
  return findViolations(measurements, corner.used.name, built.clockHz, config.timing.closeAt).map(({ name }) => name);
}

/** What more corners or another round may mend. */
const REPAIRABLE: readonly string[] = ['setup', 'hold', 'slew', 'capacitance'];

/** A quick repair that could not meet setup at its own corner has had all its rounds, and the design is to blame. */
function afterQuickRepair(setup: Setup, tried: Execution): Remedy | undefined {
  const { config, built, to } = setup;
  const loop = tried.outcomes.find(({ name }) => name === 'repair')?.metrics as Partial<LoopMetrics> | undefined;
  const wasQuick = loop !== undefined && repairsQuickly({ config, design: built.design, cells: tried.cells, to });
  if (!wasQuick || config.timing.quickRepair || (loop.setupLeftNs ?? 0) < 0) return undefined;
  const faults = REPAIRABLE.filter((name) => faultsOf(setup, tried).includes(name));
  return faults.length > 0 ? thoroughRepair(setup, faults) : undefined;
}

/** Runs a try, and gives up after its global routing if `isLost` says so. */
function attempt(
  setup: Setup,
  engine: Engine,
  isLost: (shortfall: Shortfall) => Promise<boolean> | boolean,
  goal?: string,
): Promise<Execution> {
  const givesUp = (outcome: StageOutcome, cells?: number): Promise<boolean> | boolean =>
    outcome.name === JUDGED_STAGE && setup.to !== JUDGED_STAGE && isLost(routedShortfall(setup, outcome, cells));
  return execute(setup, { ...engine, givesUp }, setup.built, setup.to, goal);
}

/**
 * The first rebuild that meets setup and adds no fault. If there is none, the miss stands: the best of several would be
 * credited with luck.
 */
async function rebuilt(setup: Setup, missed: Execution, engine: Engine): Promise<Remedy | undefined> {
  const { backend, built } = setup;
  const { fmaxHz } = finalShortfall(setup, missed);
  if (fmaxHz === null || backend.name !== 'open' || !profileAt(setup, missed.cells).rebuilds) return undefined;
  const otherFaults = faultsOf(setup, missed).filter((name) => name !== 'setup');
  let hasTried = false;
  for await (const remedy of rebuilds(setup, fmaxHz)) {
    hasTried = true;
    const buildClock = formatClock(remedy.setup.config.timing.buildClock ?? null);
    engine.onEvent({ type: 'note', message: `A try reached only ${formatClock(fmaxHz)}: building for ${buildClock}` });
    const tried = await attempt(remedy.setup, engine, ({ isCongested }) => isCongested, 'timing');
    if (!tried.failure && !tried.wasGivenUp && faultsOf(setup, tried).every((name) => otherFaults.includes(name)))
      return remedy;
  }
  // From the cache, so that the run's folder leads to the stages of the miss again.
  if (hasTried) await execute(setup, engine, built, setup.to);
  return undefined;
}

/** The setup that it gives has the settings of the try that was kept, whose warnings say what was changed. */
export async function tryToClose(first: Setup, engine: Engine): Promise<Ended> {
  if (!first.config.adjust) return { setup: first, execution: await execute(first, engine, first.built, first.to) };
  const messages: string[] = [];
  let setup = first;
  const take = (remedy: Remedy): void => {
    engine.onEvent({ type: 'warning', message: remedy.message });
    messages.push(remedy.message);
    setup = remedy.setup;
  };
  const ended = (execution: Execution): Ended => {
    const warnings = [...messages, ...execution.built.warnings];
    return { setup, execution: { ...execution, built: { ...execution.built, warnings } } };
  };
  for (;;) {
    let remedy: Remedy | undefined;
    const hasRemedy = async (shortfall: Shortfall): Promise<boolean> => {
      remedy = messages.length < MOST_REDESIGNS ? await redesign(setup, shortfall, first.config) : undefined;
      return remedy !== undefined;
    };
    const tried = await attempt(setup, engine, hasRemedy);
    if (tried.failure && !(tried.failure.error.message.includes(ROOM) && (await hasRemedy(NO_PLACE))))
      return ended(tried);
    remedy ??= afterQuickRepair(setup, tried);
    // Figures from before the clock tree are too rough to change a design by.
    if (!remedy && !tried.measurements.idealClock) await hasRemedy(finalShortfall(setup, tried));
    if (remedy) {
      take(remedy);
      continue;
    }
    const faster = await rebuilt(setup, tried, engine);
    if (!faster) return ended(tried);
    take(faster);
    return ended(await execute(setup, engine, setup.built, setup.to));
  }
}
