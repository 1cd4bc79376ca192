import { z } from 'zod';

export const cadenceSection = z.strictObject({}).describe('The Genus and Innovus back end');
