import { z } from 'zod';

export const placeSection = z.strictObject({}).describe('Placement');
