import { z } from 'zod';

export const ctsSection = z.strictObject({}).describe('The clock tree');
