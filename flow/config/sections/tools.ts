import { z } from 'zod';
import { nameOrPath } from '../paths.js';
import { durationSeconds } from '../units.js';

function program(name: string): z.ZodOptional<z.ZodString> {
  return nameOrPath.optional().describe(`The ${name} program to use`);
}

function openTool(name: string): z.ZodOptional<z.ZodString> {
  return nameOrPath.optional().describe(`The ${name} program to use, or "pinned" for the flow's own and no other`);
}

export const toolsSection = z
  .strictObject({
    yosys: openTool('Yosys'),
    openroad: openTool('OpenROAD'),
    verilator: openTool('Verilator'),
    klayout: openTool('KLayout'),
    python: program('Python'),
    cxx: nameOrPath.optional().describe('The C++ compiler to use'),
    genus: program('Genus'),
    innovus: program('Innovus'),
    timeout: durationSeconds
      .refine((seconds) => seconds > 0, 'must be above zero.')
      .prefault('24h')
      .describe("The time that one stage's tools may run before they are stopped"),
  })
  .describe('Where the tools are; an open one that is not named is the pinned one where that runs, and else from PATH');
