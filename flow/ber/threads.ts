/** Simulation on worker threads. Batches are added up in their own order, so the result does not depend on timing. */
import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { DecoderPlan } from '../../rtl/code/types.js';
import type { Arithmetic } from '../../rtl/model/fast-link.js';
import type { Batch, Counts } from '../../rtl/model/monte-carlo.js';
import { packagePath } from '../package-path.js';
import type { ErrorSimulator, PointRequest } from './simulator.js';

/** About 10 ms of work. Results for a seed change with this. */
const BITS_PER_BATCH = 2 ** 20;
/** A thread holds a second batch, so that it never waits for the main thread. */
const BATCHES_IN_FLIGHT = 2;

interface Thread {
  worker: Worker;
  run(batch: Batch): Promise<Counts>;
}

function startThread(plan: DecoderPlan, arithmetic: Arithmetic): Thread {
  const worker = new Worker(packagePath('dist/flow/ber/worker.js'), { workerData: { plan, arithmetic } });
  const answers = on(worker, 'message');
  return {
    worker,
    async run(batch) {
      worker.postMessage(batch);
      return (await answers.next()).value[0];
    },
  };
}

async function simulatePoint(threads: Thread[], batchFrames: number, request: PointRequest): Promise<Counts> {
  const { seed, ebn0Db, maxFrames, maxErrors, signal } = request;
  const total = { frames: 0, frameErrors: 0, bitErrors: 0, squaredBitErrors: 0 };
  const waiting = new Map<number, Counts>();
  let started = 0;
  let added = 0;

  function addFinished(): void {
    for (let counts = waiting.get(added); counts && total.frameErrors < maxErrors; counts = waiting.get(added)) {
      waiting.delete(added++);
      for (const key of Object.keys(total) as (keyof Counts)[]) total[key] += counts[key];
    }
  }

  async function feed(thread: Thread): Promise<void> {
    while (total.frameErrors < maxErrors && started * batchFrames < maxFrames) {
      signal?.throwIfAborted();
      const index = started++;
      const frames = Math.min(batchFrames, maxFrames - index * batchFrames);
      waiting.set(index, await thread.run({ seed, ebn0Db, index, frames }));
      addFinished();
      request.onProgress?.(total);
    }
  }

  await Promise.all(Array.from({ length: BATCHES_IN_FLIGHT }, () => threads.map(feed)).flat());
  return total;
}

export function threadedSimulator(plan: DecoderPlan, arithmetic: Arithmetic, count: number): ErrorSimulator {
  const threads = Array.from({ length: count }, () => startThread(plan, arithmetic));
  return {
    simulate: (request) => simulatePoint(threads, BITS_PER_BATCH / plan.code.n, request),
    async close() {
      await Promise.all(threads.map(({ worker }) => worker.terminate()));
    },
  };
}
