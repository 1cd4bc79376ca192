import type { WheelTool } from '../install/wheels.js';

export type ToolName = WheelTool | 'cxx';

export interface Invocation {
  file: string;
  args: string[];
  /** To add to the environment. */
  env: Record<string, string>;
}

export interface Tool {
  name: ToolName;
  version: string;
  source: 'config' | 'path' | 'wheel';
  /** The program, or the wheel's folder. */
  location: string;
  /** Yosys, OpenROAD and KLayout take the path of one script (`.ys`, Tcl, Python); the others take any arguments. */
  command(...args: string[]): Invocation;
}

/** How to recognise and start a tool that is installed as an ordinary program. */
interface Program {
  names: readonly string[];
  versionFlag: string;
  /** Its first group is the version. */
  versionPattern: RegExp;
  oldest?: string;
  /** The arguments that come before the caller's. */
  before: readonly string[];
}

export const PROGRAMS: Readonly<Record<ToolName, Program>> = {
  yosys: { names: ['yosys'], versionFlag: '-V', versionPattern: /^Yosys (\S+)/m, oldest: '0.62', before: ['-s'] },
  openroad: {
    names: ['openroad'],
    versionFlag: '-version',
    // v2.0-24548-g1a2b3c4, 26Q1-100-g1a2b3c4, or a bare commit, whose age cannot be told.
    versionPattern: /^(?:OpenROAD )?(v?\d+[.Q]\d\S*|[0-9a-f]{7,40}|HDL-HEAD)(?:\s|$)/m,
    oldest: '2.0-24000',
    before: ['-exit', '-no_init', '-no_splash'],
  },
  verilator: {
    names: ['verilator'],
    versionFlag: '--version',
    versionPattern: /^Verilator (\d\S*)/m,
    oldest: '5.020',
    before: [],
  },
  klayout: {
    names: ['klayout'],
    versionFlag: '-v',
    versionPattern: /^KLayout (\S+)/m,
    oldest: '0.29',
    before: ['-b', '-r'],
  },
  cxx: { names: ['c++', 'g++', 'clang++'], versionFlag: '--version', versionPattern: /^(.*\d+\.\d+.*)$/m, before: [] },
};
