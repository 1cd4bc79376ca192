import fs from 'node:fs';
import path from 'node:path';
import { shellQuote } from '../engine/shell.js';
import type { Command, Stage, StageContext } from '../engine/stage.js';
import { readCells } from '../liberty/read.js';
import type { Tool } from '../tools/locate.js';
import { cellModels } from './cell-models.js';
import { CPP_FOLDER, cppSources, nativeBuild } from './native.js';
import { PLAYER_LOG, preparable, SCRIPT_FILE, type Script, writeLines } from './script.js';

export const SAIF_FILE = 'activity.saif';
const CELLS_FILE = 'cells.txt';
const SUMMARY_FILE = 'summary.json';
const MAIN_FILE = 'simulator.cpp';
const COMPILER_FLAGS = ['-std=c++17', '-O2', '-ftree-vectorize'];

/** OpenSTA needs its own spelling of instance names that are not plain words. */
export type SaifDialect = 'opensta' | 'standard';

export interface NetlistSetup {
  /** Absolute, or relative to the folder in which the simulation runs. */
  netlist: string;
  libs: readonly string[];
  top: string;
  clockPort: string;
  clockHz: number;
  dialect: SaifDialect;
}

export interface SimulationSummary {
  instances: number;
  /** Instance pins written to the SAIF. */
  pins: number;
  /** Clock cycles that it covers. */
  cycles: number;
}

export interface NetlistSimulation {
  command: Command;
  /** Models the library's cells ahead of `run`. */
  prepare(): void;
  /** Plays the script, and leaves SAIF_FILE in the context's folder. */
  run(script: Script, context: StageContext): Promise<SimulationSummary>;
}

function simulatorCommand(file: string, { netlist, top, clockPort, clockHz, dialect }: NetlistSetup): Command {
  const periodPs = String(1e12 / clockHz);
  const args = [CELLS_FILE, netlist, top, clockPort, SCRIPT_FILE, periodPs, dialect, SAIF_FILE, SUMMARY_FILE];
  return { ...PLAYER_LOG, file, args, tool: 'The simulation of the netlist', log: 'activity.log' };
}

export function netlistSimulation(cxx: Tool, setup: NetlistSetup): NetlistSimulation {
  const program = nativeBuild(cxx, 'netlist-simulator', [...COMPILER_FLAGS, path.join(CPP_FOLDER, MAIN_FILE)]);
  const command = simulatorCommand(program.file, setup);
  const cells = preparable(() => cellModels(readCells(setup.libs).values()));
  return {
    command,
    prepare: cells.prepare,
    async run(script, context): Promise<SimulationSummary> {
      const inFolder = (name: string): string => path.join(context.dir, name);
      context.progress('preparing the stimulus');
      await writeLines(inFolder(SCRIPT_FILE), script, context.signal);
      await writeLines(inFolder(CELLS_FILE), cells.take());
      await program.ensure(context);
      await context.exec(command);
      return JSON.parse(fs.readFileSync(inFolder(SUMMARY_FILE), 'utf8'));
    },
  };
}

/** The same simulation as files to carry to a machine that has only a shell and a C++ compiler. */
export function portableSimulation(setup: NetlistSetup, script: Script): Pick<Stage, 'scripts' | 'command'> {
  const { args, ...command } = simulatorCommand('./simulate.sh', setup);
  const launcher = `#!/bin/sh -e
"\${CXX:-c++}" ${COMPILER_FLAGS.join(' ')} source/${MAIN_FILE} -o simulator
exec ./simulator ${args.map(shellQuote).join(' ')}
`;
  const scripts = {
    ...Object.fromEntries(Object.entries(cppSources()).map(([name, text]) => [`source/${name}`, text])),
    [CELLS_FILE]: `${cellModels(readCells(setup.libs).values()).join('\n')}\n`,
    [SCRIPT_FILE]: `${[...script].join('\n')}\n`,
    'simulate.sh': launcher,
  };
  return { scripts, command: { ...command, args: [] } };
}
