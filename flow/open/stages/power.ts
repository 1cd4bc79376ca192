import fs from 'node:fs';
import path from 'node:path';
import type { RunPlan } from '../../backend.js';
import type { Json, Stage, StageContext } from '../../engine/stage.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import type { Analysed } from '../analysis.js';
import { type CellPower, readCellPower } from '../openroad/cell-power.js';
import { openRoadStage } from '../openroad/stage.js';

export interface PowerMetrics extends CellPower {
  /** The share of all signal pins that the timer took an activity for; null for vectorless power. */
  coverage: number | null;
  /** How many of the two supplies fail the connectivity check; absent when it did not run. */
  brokenGrids?: number;
  irDropV?: number;
}

/** The tool's own count of unannotated pins is wrong, so only its count of annotated ones is read. */
function coverageOf(dir: string, pins: number): number {
  const report = fs.readFileSync(path.join(dir, 'annotation.rpt'), 'utf8');
  return Number(/^saif\s+(\d+)/m.exec(report)?.[1] ?? 0) / pins;
}

export function powerStage(plan: RunPlan, openroad: Tool, on: Analysed): Stage {
  const { clockGating } = plan.config.synth;
  const annotated = plan.design.stimulus !== undefined;
  const gridChecks = on.parasitics !== 'none' && (plan.config.floorplan.gridChecks ?? on.from === 'route');
  const railLayers = plan.tech.routing.layers.filter(({ ohmPerUm, ffPerUm }) => ohmPerUm && !ffPerUm);
  return openRoadStage(plan, openroad, {
    name: 'power',
    from: on.from,
    alsoNeeds: [...on.alsoNeeds, 'activity'],
    procedures: ['power'],
    corners: 'run',
    timed: true,
    data: { ...on, annotated, gridChecks, railLayers, voltageV: plan.corner.used.voltageV },
    settings: { groups: plan.design.groups, 'synth.clockGating': clockGating, 'floorplan.gridChecks': gridChecks },
    outputs: ['cells.tsv'],
    cost: costOf(plan, { seconds: 330, memoryMb: 9000, diskMb: 150, threads: 1 }),
    async after({ dir, warn }: StageContext, _, { pins }: Record<string, Json>): Promise<object> {
      const cells = await readCellPower(path.join(dir, 'cells.tsv'), plan);
      if (clockGating && cells.registers?.gated === 0) warn('Clock gating is on, but no register was gated.');
      return { ...cells, coverage: annotated ? coverageOf(dir, pins as number) : null };
    },
  });
}
