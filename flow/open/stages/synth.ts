import path from 'node:path';
import type { RunPlan } from '../../backend.js';
import type { Command, Json, Stage, StageContext } from '../../engine/stage.js';
import { plainPath } from '../../install/plain-path.js';
import { END_MARKER, labelled } from '../../stages/conventions.js';
import { costOf } from '../../stages/cost.js';
import { chooseCorner } from '../../tech/load.js';
import type { Tool } from '../../tools/locate.js';
import { renderTemplate } from '../../tools/templates.js';
import { type CellModel, cellModels } from '../openroad/cell-models.js';

/** The Liberty files of the slowest Vt flavour, at the corner that synthesis works at. */
function synthesisLibs({ tech, corner, config }: RunPlan): string[] {
  const { libs, libsByVt } = config.synth.corner ? chooseCorner(tech, config.synth.corner, true).used : corner.used;
  return tech.vt.length > 0 ? libsByVt[tech.vt[0].name] : libs;
}

/** ABC cannot be given a path with a quote in it, however that is written. */
function readable(lib: string): string {
  const name = path.basename(lib);
  return /['"]/.test(name) ? plainPath(lib) : path.join(plainPath(path.dirname(lib)), name);
}

/** One word of a Yosys script. */
function word(text: string): string {
  return `"${text}"`;
}

export function synthStage(plan: RunPlan, yosys: Tool): Stage {
  const { design, config } = plan;
  const { cells } = plan.tech;
  const { clockGating, minGatedBits, flatten, retime } = config.synth;
  const libs = synthesisLibs(plan).map(readable);
  const driver = cellModels(plan.corner.used.libs).get(cells.driver) as CellModel;
  const latches = [
    { type: '$_DLATCH_P_', ...cells.latchHigh },
    { type: '$_DLATCH_N_', ...cells.latchLow },
  ];
  const data = {
    top: design.top,
    // Yosys puts the working folder's path before a relative one, and ABC cannot read every path.
    here: process.platform === 'linux' ? '/proc/self/cwd/' : '',
    libs: libs.map(word),
    sources: Object.keys(design.sources)
      .filter((name) => /\.s?v$/i.test(name))
      .map((name) => word(`inputs/rtl/${name}`)),
    libraryOptions: [...libs.map((lib) => `-liberty ${word(lib)}`), ...cells.dontUse.map((c) => `-dont_use ${c}`)].join(
      ' ',
    ),
    clockGating,
    minGatedBits,
    flatten: flatten || retime,
    retime,
    gate: cells.clockGate ?? null,
    latches: latches.filter((latch) => latch.cell),
    tieHigh: cells.tieHigh,
    tieLow: cells.tieLow,
    driver: cells.driver,
    driverPins: driver.pins,
    loadFf: driver.inputFf,
    endMarker: END_MARKER,
  };
  const names = [
    'synth.ys',
    'cells.v',
    'reset.v',
    'abc.constr',
    'map.abc',
    'fast.abc',
    ...(retime ? ['retime.abc'] : []),
  ];
  const command: Command = {
    ...yosys.command('synth.ys'),
    tool: 'yosys',
    log: 'synth.log',
    endMarker: END_MARKER,
    errorPattern: /ERROR/,
    progress: (line: string) => /^\d+\. Executing (\w+) pass/.exec(line)?.[1].toLowerCase(),
  };
  const settings = Object.entries(config.synth).map(([key, value]) => [`synth.${key}`, value]);
  return {
    name: 'synth',
    needs: ['rtl'],
    reads: {
      settings: Object.fromEntries(settings),
      files: labelled('Liberty', libs),
      tools: { yosys: yosys.version },
    },
    scripts: Object.fromEntries(names.map((name) => [name, renderTemplate(`yosys/${name}`, data, config.templates)])),
    command,
    outputs: ['modules.v'],
    cost: costOf(plan, { seconds: 100, memoryMb: data.flatten ? 12000 : 1500, diskMb: 50, threads: 1 }),
    async run(context: StageContext): Promise<Json> {
      await context.exec(command);
      return {};
    },
  };
}
