import { z } from 'zod';
import { filePath } from '../config/paths.js';
import { name, positive } from './physical-schema.js';

const names = z.array(name).default([]);

/** The `cadence` section of a technology file. Having one, even an empty one, says that the back end is supported. */
export const cadenceTechSchema = z
  .strictObject({
    qrcFiles: z
      .record(z.string(), filePath)
      .default({})
      .describe('The Quantus technology file of each RC corner, by its name; without them, wires follow the LEF'),
    gdsLayerMap: filePath.optional().describe('The layer map for writing GDS; without one, Innovus numbers the layers'),
    innovusSetup: filePath
      .optional()
      .describe("Tcl that Innovus runs once the design is loaded, such as the foundry's modes and derates"),
    clockInverters: names.describe('Inverters that the clock tree may use'),
    endcaps: z
      .strictObject({ left: name, right: name })
      .optional()
      .describe('The cells that end each row; by default the tap cell, if it is marked as an endcap'),
    wellPins: z
      .strictObject({ power: names, ground: names })
      .prefault({})
      .describe('Body pins of the cells, to be tied to the supplies'),
    dies: z
      .record(z.string(), z.strictObject({ widthUm: positive, heightUm: positive }))
      .default({})
      .describe('The die of a design, by its name, where floorplan.width and floorplan.height give none'),
  })
  .describe('What Genus and Innovus need besides the rest of the file');

export type CadenceTech = z.output<typeof cadenceTechSchema>;
