import { test } from 'vitest';

/** A test that only `npm run test:all` runs, so that `npm test` fits a CI run of half an hour on two slow cores. */
export const slowTest = test.runIf(process.env.OPSC_TEST_SLOW);
