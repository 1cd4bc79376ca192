import { z } from 'zod';
import { filePath } from '../paths.js';

export const rtlSection = z
  .strictObject({
    files: z.array(filePath).min(1).describe('Verilog sources'),
    top: z.string().min(1).describe('The top module'),
    clock: z.string().min(1).default('clk').describe('The clock port'),
    bitsPerCycle: z.number().positive().describe('Coded bits taken per clock cycle, for throughput and energy per bit'),
    activity: filePath
      .optional()
      .describe('A VCD of the ports, or a SAIF of the final netlist, at full load; without it power is vectorless'),
    scope: z.string().min(1).optional().describe("The top module's instance in that file, such as tb.dut"),
  })
  .describe('Your own RTL, built instead of a generated decoder');
