import { z } from 'zod';

export const synthSection = z.strictObject({}).describe('Synthesis');
