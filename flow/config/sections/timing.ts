import { z } from 'zod';

export const timingSection = z.strictObject({}).describe('Timing constraints and analysis');
