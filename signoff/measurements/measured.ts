import { z } from 'zod';

/** A quantity that may not have been measured. */
export const measured = z.number().nullable();
