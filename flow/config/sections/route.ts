import { z } from 'zod';

export const routeSection = z.strictObject({}).describe('Routing');
