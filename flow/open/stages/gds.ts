import fs from 'node:fs';
import path from 'node:path';
import type { RunPlan } from '../../backend.js';
import { ToolError } from '../../errors.js';
import { readLayerRules } from '../../formats/lef/layer-rules.js';
import { macrosOf } from '../../macros/macro.js';
import type { Json, Stage, StageContext } from '../../runner/stage.js';
import { labelled } from '../../stages/conventions.js';
import { costOf } from '../../stages/cost.js';
import type { Tool } from '../../tools/locate.js';
import { klayoutScript } from '../klayout/script.js';

export function gdsStage(plan: RunPlan, klayout: Tool): Stage {
  const { tech, design } = plan;
  const { technology, layerMap, layerProperties } = tech.klayout;
  const lefs = [tech.techLef, ...tech.cellLefs];
  const layers = tech.routing.layers.map(({ name }) => name);
  const stack = readLayerRules(tech.techLef).map(({ name, isCut }) => ({ name, isCut }));
  const macros = macrosOf(plan).map(({ name }) => name);
  const job = { top: design.top, lefs, gds: tech.cellGds, technology, layerMap, layers, stack, macros };
  const { scripts, command } = klayoutScript(klayout, 'gds', ['stream_out', 'layer_probe', 'delivered'], job);
  const setUp = [technology, layerMap, layerProperties].filter((file) => file !== null);
  return {
    name: 'gds',
    needs: ['finish'],
    reads: {
      settings: {},
      files: { ...labelled('LEF', lefs), ...labelled('GDS', tech.cellGds), ...labelled('KLayout', setUp) },
      tools: { klayout: klayout.version },
    },
    scripts,
    command,
    outputs: ['design.gds', 'contents.json', 'layout.png'],
    cost: costOf(plan, { seconds: 90, memoryMb: 4000, diskMb: 2000, threads: 1 }),
    async run(context: StageContext): Promise<Json> {
      await context.exec(command);
      const log = path.join(context.dir, command.log);
      const said = fs.readFileSync(log, 'utf8');
      const [unknown] = /(Macro not found in LEF file|Invalid via name): \S+/.exec(said) ?? [];
      if (unknown) throw new ToolError(`KLayout would leave out part of the layout. ${unknown}`, 'failed', log);
      const missing = [...said.matchAll(/^No layout for cell (.+)$/gm)].map((match) => match[1]);
      if (missing.length > 0) throw new ToolError(`The cell GDS lacks ${missing.join(', ')}.`, 'failed', log);
      for (const [, macro] of said.matchAll(/^Only an abstract for macro (.+)$/gm)) {
        context.warn(`The macro ${macro} has no GDS, so the layout has only its LEF pins and outline.`);
      }
      if (!technology && !layerMap)
        context.warn("The GDS has no layer map, so its wires' layer numbers differ from the cells'.");
      if (tech.cellGds.length === 0)
        context.warn('The technology has no cell GDS, so the cells are only their LEF outlines.');
      if (layerProperties) fs.copyFileSync(layerProperties, path.join(context.dir, 'design.lyp'));
      return {};
    },
  };
}
