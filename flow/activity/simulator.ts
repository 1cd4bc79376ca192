import fs from 'node:fs';
import path from 'node:path';
import { InputError, ToolError } from '../errors.js';
import { readCells } from '../formats/liberty/read.js';
import type { Cell } from '../formats/liberty/types.js';
import type { Command, Stage, StageContext } from '../runner/stage.js';
import type { Tool } from '../tools/locate.js';
import { fastMalloc } from '../tools/malloc.js';
import { nativeBuild } from '../tools/native.js';
import { cellLines } from './cell-lines.js';
import { CPP_FOLDER, cppSources, cppVersion } from './native.js';
import { PLAYER_LOG, preparable, SCRIPT_FILE, type Script, writeLines } from './script.js';

export const SAIF_FILE = 'activity.saif';
/** Each cell's power. */
export const TABLE_FILE = 'cells.tsv';
const CELLS_FILE = 'cells.txt';
const SETTINGS_FILE = 'settings.txt';
const SUMMARY_FILE = 'summary.json';
const MAIN_FILE = 'simulator.cpp';
const COMPILER_FLAGS = ['-std=c++17', '-O2', '-ftree-vectorize'];

/** OpenSTA needs its own spelling of instance names that are not plain words. */
export type SaifDialect = 'opensta' | 'standard';

/** What it takes to go on from activity to power. */
export interface PowerSetup {
  /** The timer's slews and loads (../open/tcl/loads.tcl). */
  loads: string;
  voltageV: number;
  clocks: 'ideal' | 'propagated';
  /** With these the netlist is simulated a second time, with delays. `ioShare` is the I/O delay over the period. */
  delays?: { sdf: string; ioShare: number };
  /** Nothing is simulated: in place of a script come the lines of `signalLines`. */
  isRecorded?: boolean;
}

export interface NetlistSetup {
  /** Absolute, or relative to the folder in which the simulation runs. */
  netlist: string;
  libs: readonly string[];
  top: string;
  clockPort: string;
  /** The design has no such port, and a cycle is one set of inputs. */
  isClockless?: boolean;
  /** The clock that the SAIF and the power are stated for. */
  clockHz: number;
  dialect: SaifDialect;
  power?: PowerSetup;
}

/** One of several clocks in a recording. */
export interface Pace {
  port: string;
  /** As the constraints have it. */
  periodPs: number;
  /** Its cycles in one of the run's clock, over those in the recording. What it clocks switches that much more. */
  scale: number;
}

export interface Playing {
  /** The clock at which delays are played, if that is not the run's. */
  timedHz?: number;
  /** Every clock, if there are several, the recording's fastest first. */
  paces?: Pace[];
  /** Other files to simulate, the cells that only they have, and where their table of power goes. */
  instead?: { setup: NetlistSetup; cells: Cell[]; table: string };
}

export interface SimulationSummary {
  instances: number;
  /** Instance pins written to the SAIF. */
  pins?: number;
  /** Clock cycles that it covers. */
  cycles: number;
  /** The share of the cell pins whose activity went into the power. */
  coverage?: number;
  /** How the netlist was clocked when it gave the right outputs with delays, if it did. */
  timed?: { periodPs: number; idealClock: boolean };
  /** The first wrong output with delays, when it was clocked as asked. */
  wrong?: string;
}

export interface NetlistSimulation {
  command: Command;
  /** Models the library's cells ahead of `run`. */
  prepare(): void;
  /** Plays the script, and leaves SAIF_FILE and TABLE_FILE in the context's folder. */
  run(script: Script, context: StageContext, playing?: Playing): Promise<SimulationSummary>;
}

/** The lines of the simulator's one file of settings (settings.hpp). */
function settingLines(setup: NetlistSetup, { timedHz = setup.clockHz, paces = [], instead }: Playing): string[] {
  const { netlist, top, clockPort, isClockless, clockHz, dialect, power } = setup;
  const settings = {
    ...{ cells: CELLS_FILE, netlist, top, stimulus: SCRIPT_FILE, saif: SAIF_FILE, summary: SUMMARY_FILE, dialect },
    ...{ clock: isClockless ? undefined : clockPort, periodPs: 1e12 / clockHz },
    ...(power && {
      loads: power.loads,
      volts: power.voltageV,
      clocks: power.clocks,
      table: instead?.table ?? TABLE_FILE,
    }),
    ...(power?.delays && { ...power.delays, timedPeriodPs: 1e12 / timedHz }),
    ...(power?.isRecorded && { statistics: true }),
  };
  return [
    ...Object.entries(settings).flatMap(([name, value]) => (value === undefined ? [] : `${name} ${value}`)),
    ...paces.map(({ port, periodPs, scale }) => `pace ${port} ${periodPs} ${scale}`),
  ];
}

function simulatorCommand(file: string): Command {
  return {
    ...PLAYER_LOG,
    file,
    args: [SETTINGS_FILE],
    env: fastMalloc(),
    tool: 'The simulation of the netlist',
    log: 'activity.log',
  };
}

/** What the simulator finds wrong with a recording is the user's to mend. */
function blameRecording(error: unknown): never {
  const fault = error instanceof ToolError && /error: rtl\.activity: (.*)/.exec(error.message)?.[1];
  throw fault ? new InputError(`rtl.activity: ${fault}.`) : error;
}

/** Tables are most of a library, so only those of the cells in use are read. */
function modelsWithTables(libs: readonly string[], loadsFile: string): string[] {
  const lines = fs.readFileSync(loadsFile, 'latin1').matchAll(/^cell\t[^\t]*\t([^\t]*)/gm);
  const used = new Set<string>();
  for (const [, cell] of lines) used.add(cell);
  const cells = readCells(libs, { tablesFor: [...used], powerFor: [...used] });
  return cellLines([...cells.values()].filter(({ name, pins }) => used.has(name) || pins.size === 0));
}

export function netlistSimulation(cxx: Tool, setup: NetlistSetup): NetlistSimulation {
  const program = nativeBuild(
    cxx,
    'netlist-simulator',
    [...COMPILER_FLAGS, path.join(CPP_FOLDER, MAIN_FILE)],
    cppVersion(),
  );
  const command = simulatorCommand(program.file);
  const { libs, power } = setup;
  const cells = preparable(() => (power ? [] : cellLines(readCells(libs).values())));
  return {
    command,
    prepare: cells.prepare,
    async run(script, context, playing = {}): Promise<SimulationSummary> {
      const inFolder = (name: string): string => path.resolve(context.dir, name);
      context.progress('preparing the stimulus');
      await writeLines(inFolder(SCRIPT_FILE), script, context.signal);
      await writeLines(
        inFolder(CELLS_FILE),
        power
          ? [...modelsWithTables(libs, inFolder(power.loads)), ...cellLines(playing.instead?.cells ?? [])]
          : cells.take(),
      );
      await writeLines(inFolder(SETTINGS_FILE), settingLines(playing.instead?.setup ?? setup, playing));
      await program.ensure(context);
      await context.exec(command).catch(blameRecording);
      return JSON.parse(fs.readFileSync(inFolder(SUMMARY_FILE), 'utf8'));
    },
  };
}

/** The same simulation as files to carry to a machine that has only a shell and a C++ compiler. */
export function portableSimulation(
  setup: NetlistSetup,
  script: Script,
  playing: Playing = {},
): Pick<Stage, 'scripts' | 'command'> {
  const launcher = `#!/bin/sh -e
"\${CXX:-c++}" ${COMPILER_FLAGS.join(' ')} $CXXFLAGS source/${MAIN_FILE} -o simulator
exec ./simulator ${SETTINGS_FILE}
`;
  const cells = readCells(setup.libs, setup.power && { tablesFor: 'all', powerFor: 'all' });
  const scripts = {
    ...Object.fromEntries(Object.entries(cppSources()).map(([name, text]) => [`source/${name}`, text])),
    [CELLS_FILE]: `${cellLines(cells.values()).join('\n')}\n`,
    [SCRIPT_FILE]: `${[...script].join('\n')}\n`,
    [SETTINGS_FILE]: `${settingLines(setup, playing).join('\n')}\n`,
    'simulate.sh': launcher,
  };
  return { scripts, command: { ...simulatorCommand('./simulate.sh'), args: [] } };
}
