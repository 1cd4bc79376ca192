import fs from 'node:fs';
import path from 'node:path';
import { TABLE_FILE } from '../../activity/simulator.js';
import type { RunPlan } from '../../backend.js';
import type { Json, Stage, StageContext } from '../../runner/stage.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import { renderTemplate } from '../../tools/templates.js';
import type { Analysed } from '../analysis.js';
import { type CellPower, readCellPower } from '../openroad/cell-power.js';
import { openRoadStage } from '../openroad/stage.js';
import { powerHasOwnTimer } from './views.js';

export interface PowerMetrics extends CellPower {
  /** The figures are by the timer's formula, since there was no activity. */
  byTimer: boolean;
  /** How many of the two supplies fail the connectivity check; absent when it did not run. */
  brokenGrids?: number;
  irDropV?: number;
}

/** The stage that has found each cell's power, unless this one does. */
function tableStage(plan: RunPlan): string | undefined {
  return plan.design.stimulus ? 'activity' : powerHasOwnTimer(plan) ? undefined : 'timing';
}

async function summed(plan: RunPlan, { dir, warn }: StageContext): Promise<PowerMetrics> {
  const table = path.join(dir, TABLE_FILE);
  const byTimer = plan.design.stimulus === undefined;
  const from = tableStage(plan);
  if (from) fs.copyFileSync(path.join(dir, 'inputs', from, TABLE_FILE), table, fs.constants.COPYFILE_FICLONE);
  const cells = await readCellPower(table, plan);
  if (plan.config.synth.clockGating && cells.registers?.gated === 0) {
    warn('Clock gating is on, but no register was gated.');
  }
  return { ...cells, byTimer };
}

/** Sums the power of the cells, and checks the power grid. OpenROAD starts only if it has something to do. */
export function powerStage(plan: RunPlan, openroad: Tool, on: Analysed): Stage {
  const { config, design, tech } = plan;
  const annotated = design.stimulus !== undefined;
  const gridChecks = on.parasitics !== 'none' && (config.floorplan.gridChecks ?? ['route', 'finish'].includes(plan.to));
  const timed = powerHasOwnTimer(plan);
  const from = tableStage(plan);
  const needs = [...new Set(['activity', from ?? 'activity'])];
  const settings = {
    groups: design.groups,
    'synth.clockGating': config.synth.clockGating,
    'floorplan.gridChecks': gridChecks,
  };
  if (!timed && !gridChecks) {
    return {
      name: 'power',
      needs,
      reads: { settings: { ...settings, tech: tech.name, vt: tech.vt as unknown as Json }, files: {}, tools: {} },
      scripts: {},
      outputs: [TABLE_FILE],
      cost: costOf(plan, { seconds: 5, memoryMb: 0, diskMb: 150, threads: 1 }),
      run: async (context) => (await summed(plan, context)) as unknown as Json,
    };
  }
  const withResistance = tech.routing.layers.filter(({ ohmPerUm }) => ohmPerUm);
  return openRoadStage(plan, openroad, {
    name: 'power',
    from: on.from,
    alsoNeeds: [...(timed ? on.alsoNeeds : []), ...needs],
    procedures: ['cell-table', 'power'],
    corners: timed ? 'run' : 'none',
    timed,
    data: {
      ...on,
      annotated,
      table: from ? `inputs/${from}/${TABLE_FILE}` : null,
      gridChecks,
      gridLayers: withResistance.filter(({ ffPerUm }) => ffPerUm),
      gridVias: tech.routing.vias,
      railLayers: withResistance.filter(({ ffPerUm }) => !ffPerUm),
      voltageV: plan.corner.used.voltageV,
    },
    scripts: timed ? {} : { 'units.lib': renderTemplate('openroad/units.lib', {}, config.templates) },
    settings,
    outputs: [TABLE_FILE],
    cost: costOf(plan, {
      seconds: (timed ? 130 : 0) + (gridChecks ? 80 : 0),
      memoryMb: timed ? 8000 : 6000,
      diskMb: 150,
      threads: 1,
    }),
    after: (context) => summed(plan, context),
  });
}
