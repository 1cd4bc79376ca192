import { afterEach } from 'vitest';

// On a busy machine, a long run of synchronous tests would keep the runner's messages waiting until they time out.
afterEach(() => new Promise((resolve) => setImmediate(resolve)));
