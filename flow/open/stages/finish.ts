import fs from 'node:fs';
import path from 'node:path';
import type { RunPlan } from '../../backend.js';
import { readCells } from '../../formats/liberty/read.js';
import { abstractLef, type BlockFacts } from '../../handover/abstract.js';
import { addWellPins, wellPins } from '../../handover/wells.js';
import { supplyNets } from '../../macros/supplies.js';
import type { Stage, StageContext } from '../../runner/stage.js';
import { labelled } from '../../stages/conventions.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import type { Analysed } from '../analysis.js';
import type { CellPower } from '../openroad/cell-power.js';
import { openRoadStage } from '../openroad/stage.js';

export interface FinishMetrics {
  /** At the run's corner. It is that of the decoupling cells, above all. */
  fillLeakageW: number;
  /** Of the die. */
  areaUm2: number;
}

/** The same, for later stages. */
export const FINISH_FILE = 'finish.json';

/** OpenROAD's netlist, which has only the supply pins that are in the LEF. */
const SUPPLIED = 'supplied.v';

/** Power is found before there is fill. Its leakage is a class with no cells and no area, as fill counts in neither. */
export function withFill<Power extends CellPower>(cells: Power | undefined, finish?: FinishMetrics): Power | undefined {
  if (!cells?.power || !finish?.fillLeakageW) return cells;
  const glitchW = cells.power.glitchW === null ? null : 0;
  const fill = { name: 'fill', instances: 0, areaMm2: 0, dynamicW: 0, leakageW: finish.fillLeakageW, glitchW };
  return {
    ...cells,
    power: { ...cells.power, leakageW: cells.power.leakageW + fill.leakageW },
    cellClasses: [...cells.cellClasses, fill],
    cellGroups: cells.cellGroups.length > 0 ? [...cells.cellGroups, fill] : [],
  };
}

export function finishStage(plan: RunPlan, openroad: Tool, on: Analysed): Stage {
  const { tech, design } = plan;
  const { fillers } = tech.cells;
  const { libs } = plan.corner.used;
  const lefs = [tech.techLef, ...tech.cellLefs];
  return openRoadStage(plan, openroad, {
    name: 'finish',
    from: on.from,
    procedures: ['abstract'],
    corners: 'none',
    data: { fillers, poweredFile: SUPPLIED },
    files: { ...labelled('LEF', lefs), ...labelled('Liberty', libs) },
    outputs: ['design.def', 'design.lef', 'powered.v', FINISH_FILE],
    cost: costOf(plan, { seconds: 60, memoryMb: 5000, diskMb: 2400, threads: 1 }),
    async after({ dir }: StageContext): Promise<FinishMetrics> {
      const file = (name: string): string => path.join(dir, name);
      const facts: BlockFacts = JSON.parse(fs.readFileSync(file('block.json'), 'utf8'));
      fs.writeFileSync(file('design.lef'), await abstractLef(design.top, facts, file('design.def'), lefs));
      const holding = (cells: readonly string[]): string[] =>
        libs.filter((lib) => {
          const bytes = fs.readFileSync(lib);
          return cells.some((cell) => bytes.includes(cell));
        });
      const wells = wellPins(holding(['nwell', 'pwell']), tech.cellLefs);
      if (wells.size > 0) await addWellPins(file(SUPPLIED), file('powered.v'), wells, supplyNets(plan));
      else fs.copyFileSync(file(SUPPLIED), file('powered.v'), fs.constants.COPYFILE_FICLONE);
      const used = fillers.filter((name) => facts.cellCounts[name]);
      const cells = readCells(holding(used), { powerFor: used });
      const leakagesW = used.map((name) => {
        const { leakageW = 0, leakages = [] } = cells.get(name)?.power ?? {};
        return facts.cellCounts[name] * (leakageW || leakages.reduce((sum, { powerW }) => sum + powerW, 0));
      });
      const fillLeakageW = leakagesW.reduce((sum, watts) => sum + watts, 0);
      const metrics = { fillLeakageW, areaUm2: (facts.die[2] * facts.die[3]) / facts.dbu ** 2 };
      fs.writeFileSync(file(FINISH_FILE), JSON.stringify(metrics));
      return metrics;
    },
  });
}
