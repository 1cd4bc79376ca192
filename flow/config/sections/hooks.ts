import { z } from 'zod';
import { filePath } from '../paths.js';

/** One file, or several that are read in their order. */
export const userFiles = z.union([filePath, z.array(filePath)]).meta({ kind: 'path' });

export function listed(files: string | readonly string[] | undefined): readonly string[] {
  return typeof files === 'string' ? [files] : (files ?? []);
}

type Files = z.ZodOptional<typeof userFiles>;

function around(stage: string): z.ZodOptional<z.ZodObject<{ before: Files; after: Files }, z.core.$strict>> {
  return z
    .strictObject({
      before: userFiles.optional().describe(`Tcl to run before ${stage}, once the design is loaded`),
      after: userFiles.optional().describe(`Tcl to run after ${stage}`),
    })
    .optional();
}

export const hooksSection = z
  .strictObject({
    synth: around('the synthesised netlist is tidied, or with Genus mapped'),
    floorplan: around('floorplanning'),
    place: around('placement'),
    cts: around('clock tree synthesis'),
    groute: around('global routing and repair'),
    route: around('detailed routing'),
    finish: around('fill and the hand-over files'),
    timing: around('the final timing analysis'),
    power: around('the power analysis'),
  })
  .describe('Your own Tcl, for OpenROAD or for Genus and Innovus');
