import { z } from 'zod';
import { filePath } from '../paths.js';

export const rtlSection = z
  .strictObject({
    files: z.array(filePath).min(1).describe('Verilog sources'),
    top: z.string().min(1).describe('The top module'),
    clock: z.string().min(1).default('clk').describe('The clock port'),
    bitsPerCycle: z.number().positive().describe('Coded bits taken per clock cycle, for throughput and energy per bit'),
  })
  .describe('Your own RTL, built instead of a generated decoder');
