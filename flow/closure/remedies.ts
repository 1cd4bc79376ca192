/** What the next try changes, after one that did not route or missed setup. Only choices left to the flow are changed. */
import { DesignError } from '../../rtl/errors.js';
import { formatClock } from '../../signoff/format.js';
import { defaultUtilization } from '../config/designs.js';
import type { Config } from '../config/schema.js';
import { type BuiltDesign, buildDesign, type Setup } from '../run/setup.js';

const UTILIZATION_STEP = 0.08;
/** Inputs that needed this many hold buffers on average are taken for the cause of a crowded layout. */
const CROWDING_BUFFERS = 0.5;
/** Each new margin covers what the try missed by, and this much more. */
const SPARE_MARGIN = 0.02;
/** A miss that needs more of the period than this is not the schedule's. */
const MOST_MARGIN = 0.3;
/** A miss is near if fmax is at least this share of the target. */
const NEAR_SHARE = 0.94;
/** More room is worth a try if fmax is at least this share of the target. */
const HOPEFUL_SHARE = 0.8;
/** Each rebuild aims past the miss by one of these factors. */
const OVERSHOOTS: readonly number[] = [1.02, 1.08, 1.2];

/** What a try lacked. */
export interface Shortfall {
  isCongested: boolean;
  /** Repair left out fixes for want of room. */
  isFull: boolean;
  buffersPerInput: number;
  /** Null unless it missed setup. */
  fmaxHz: number | null;
}

export interface Remedy {
  setup: Setup;
  message: string;
}

function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

/** Thousands of buffers along an edge of pins find no room after placement, and the placer can make it. */
function bufferedInputs(setup: Setup, { isCongested, buffersPerInput }: Shortfall): Remedy | undefined {
  const { config } = setup;
  if (!isCongested || buffersPerInput < CROWDING_BUFFERS || config.timing.inputBuffers !== undefined) return undefined;
  const inputBuffers = Math.ceil(buffersPerInput);
  return {
    setup: { ...setup, config: { ...config, timing: { ...config.timing, inputBuffers } } },
    message: `A try had no room for its inputs' hold buffers, so the flow set timing.inputBuffers to ${inputBuffers}.`,
  };
}

function lessDense(setup: Setup, { isCongested, isFull, fmaxHz }: Shortfall, asked: Config): Remedy | undefined {
  const { width, height, utilization: given } = asked.floorplan;
  const isFree =
    (width === undefined || height === undefined) &&
    given === defaultUtilization(asked.rtl ? undefined : asked.design.n);
  const lacksRoom = isFull && fmaxHz !== null && fmaxHz >= HOPEFUL_SHARE * setup.built.clockHz;
  if (!isFree || !(lacksRoom || isCongested)) return undefined;
  const { config } = setup;
  const before = config.floorplan.utilization;
  const utilization = Number((before - UTILIZATION_STEP).toFixed(2));
  return {
    setup: { ...setup, config: { ...config, floorplan: { ...config.floorplan, utilization } } },
    message:
      `A try at ${percent(before)} utilisation ${isCongested ? 'did not route' : 'had no room for repair'}, ` +
      `so the flow set floorplan.utilization to ${percent(utilization)}.`,
  };
}

/** The least margin that covers the miss and makes the pipeline deeper. */
async function deeper(
  setup: Setup,
  { fmaxHz }: Shortfall,
  { rtl, design, timing }: Config,
): Promise<Remedy | undefined> {
  const isFree = (design.depth ?? design.scheduleClock ?? timing.buildClock) === undefined && !design.timingMargin;
  if (fmaxHz === null || rtl || !design.balancing || !isFree) return undefined;
  const { config, built, techFile } = setup;
  const depthOf = ({ facts }: BuiltDesign): number => facts.design.depth ?? 0;
  const least = config.design.timingMargin + 1 - fmaxHz / built.clockHz + SPARE_MARGIN;
  for (let margin = least; margin <= MOST_MARGIN; margin += SPARE_MARGIN) {
    const timingMargin = Math.ceil(100 * margin) / 100;
    const adjusted = { ...config, design: { ...config.design, timingMargin } };
    const again = await buildDesign(adjusted, techFile, built.clockHz);
    if (depthOf(again) <= depthOf(built)) continue;
    const message =
      `A try at depth ${depthOf(built)} reached only ${formatClock(fmaxHz)}, so the flow set ` +
      `design.timingMargin to ${percent(timingMargin)}, for a depth of ${depthOf(again)}.`;
    return { setup: { ...setup, config: adjusted, built: again }, message };
  }
  return undefined;
}

/** Follows a quick repair that left a fault. The stages up to the clock tree are in the cache. */
export function thoroughRepair(setup: Setup, faults: readonly string[]): Remedy {
  const { config } = setup;
  return {
    setup: { ...setup, config: { ...config, timing: { ...config.timing, quickRepair: false } } },
    message: `A try that was repaired at one corner failed ${faults.join(', ')}, so the flow set timing.quickRepair to false.`,
  };
}

/** A change to the design or its floorplan. `asked` has the settings as the user gave them. */
export async function redesign(setup: Setup, shortfall: Shortfall, asked: Config): Promise<Remedy | undefined> {
  return bufferedInputs(setup, shortfall) ?? lessDense(setup, shortfall, asked) ?? deeper(setup, shortfall, asked);
}

/**
 * The same design, built for faster clocks. Mapping and repair stop at a local optimum, which moves by a few percent
 * with the clock that they aim at, so such a layout often meets the clock that was nearly met.
 */
export async function* rebuilds(setup: Setup, fmaxHz: number): AsyncGenerator<Remedy> {
  const { clockHz } = setup.built;
  if (setup.config.timing.buildClock !== undefined || fmaxHz < NEAR_SHARE * clockHz) return;
  for (const overshoot of OVERSHOOTS) {
    const buildClock = Number(((overshoot * clockHz * clockHz) / fmaxHz).toPrecision(3));
    const config = { ...setup.config, timing: { ...setup.config.timing, buildClock } };
    const built = await buildDesign(config, setup.techFile, clockHz).catch((error: unknown) => {
      if (!(error instanceof DesignError)) throw error;
    });
    if (!built) return;
    const message = `A try reached only ${formatClock(fmaxHz)}, so the flow set timing.buildClock to ${formatClock(buildClock)}.`;
    yield { setup: { ...setup, config, built }, message };
  }
}
