import fs from 'node:fs';
import path from 'node:path';
import type { RunPlan } from '../../backend.js';
import type { Command, Json, Stage, StageContext } from '../../engine/stage.js';
import { ToolError } from '../../errors.js';
import { END_MARKER, labelled } from '../../stages/conventions.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';

const SCRIPT = 'stream_out.py';

export function gdsStage(plan: RunPlan, klayout: Tool): Stage {
  const { tech, design } = plan;
  const { technology, layerMap, layerProperties } = tech.klayout;
  const lefs = [tech.techLef, ...tech.cellLefs];
  const layers = tech.routing.layers.map(({ name }) => name);
  const job = { top: design.top, lefs, gds: tech.cellGds, technology, layerMap, layers, endMarker: END_MARKER };
  const command: Command = { ...klayout.command(SCRIPT), tool: 'klayout', log: 'gds.log', endMarker: END_MARKER };
  const setUp = [technology, layerMap, layerProperties].filter((file) => file !== null);
  return {
    name: 'gds',
    needs: ['finish'],
    reads: {
      settings: {},
      files: { ...labelled('LEF', lefs), ...labelled('GDS', tech.cellGds), ...labelled('KLayout', setUp) },
      tools: { klayout: klayout.version },
    },
    scripts: {
      [SCRIPT]: fs.readFileSync(new URL(`../klayout/${SCRIPT}`, import.meta.url), 'utf8'),
      'gds.json': `${JSON.stringify(job, null, 2)}\n`,
    },
    command,
    outputs: ['design.gds', 'layout.png'],
    cost: costOf(plan, { seconds: 300, memoryMb: 8000, diskMb: 2000, threads: 1 }),
    async run(context: StageContext): Promise<Json> {
      await context.exec(command);
      const log = path.join(context.dir, command.log);
      const missing = [...fs.readFileSync(log, 'utf8').matchAll(/^No layout for cell (.+)$/gm)].map(
        (match) => match[1],
      );
      if (missing.length > 0) throw new ToolError(`The cell GDS lacks ${missing.join(', ')}.`, 'failed', log);
      if (!technology && !layerMap)
        context.warn("The GDS has no layer map, so its wires' layer numbers differ from the cells'.");
      if (tech.cellGds.length === 0)
        context.warn('The technology has no cell GDS, so the cells are only their LEF outlines.');
      if (layerProperties) fs.copyFileSync(layerProperties, path.join(context.dir, 'design.lyp'));
      return {};
    },
  };
}
