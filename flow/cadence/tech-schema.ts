import { z } from 'zod';

const file = z.string().min(1);

/** The `cadence` section of a technology file. Having one, even an empty one, says that the back end is supported. */
export const cadenceTechSchema = z
  .strictObject({
    qrcFiles: z
      .record(z.string(), file)
      .default({})
      .describe('The Quantus technology file of each RC corner, by its name; without one, wires follow the LEF'),
    gdsLayerMap: file.optional().describe('The layer map for writing GDS; without one, Innovus numbers the layers'),
    clockInverters: z.array(z.string().min(1)).default([]).describe('Inverters that the clock tree may use'),
  })
  .describe('What Genus and Innovus need besides the rest of the file');

export type CadenceTech = z.output<typeof cadenceTechSchema>;

/** The section with each of its paths passed through `resolve`. */
export function mapCadenceFiles(section: CadenceTech, resolve: (file: string) => string): CadenceTech {
  return {
    ...section,
    qrcFiles: Object.fromEntries(Object.entries(section.qrcFiles).map(([name, path]) => [name, resolve(path)])),
    gdsLayerMap: section.gdsLayerMap && resolve(section.gdsLayerMap),
  };
}
