import { z } from 'zod';
import { filePath } from '../paths.js';
import { fraction, lengthUm } from '../units.js';

const netName = z.string().regex(/^[A-Za-z_]\w*$/, 'must be a Verilog name.');
const side = lengthUm.refine((um) => um > 0, 'must be above zero.').optional();

export const floorplanSection = z
  .strictObject({
    utilization: fraction
      .refine((share) => share >= 0.05 && share <= 0.95, 'must be from 5% to 95%.')
      .prefault(0.6)
      .describe('Cell area over core area at the start; by default 70% for a decoder with n = 256, and 80% above'),
    aspectRatio: z.number().min(0.1).max(10).default(2).describe("The core's width over its height"),
    width: side.describe("The die's width; by default it follows from utilization and aspectRatio"),
    height: side.describe("The die's height; by default it follows from utilization and aspectRatio"),
    pins: filePath.optional().describe('A file with the side and the order of the pins, or a pin_order.cfg'),
    supplies: z
      .tuple([netName, netName], 'must be two names, for power and for ground, as in [VPWR, VGND].')
      .refine(([power, ground]) => power !== ground, 'must be two different names.')
      .optional()
      .describe("The names of the power and ground ports; by default VDD and VSS, or with Innovus the cells' own"),
    gridChecks: z
      .boolean()
      .optional()
      .describe("Check the power grid's connectivity and IR drop (slow); by default only after detailed routing"),
  })
  .describe('The die');
