/** A simulation thread: answers each batch with its counts, in order. */
import { parentPort, workerData } from 'node:worker_threads';
import { type Batch, batchSimulator } from '../../rtl/model/monte-carlo.js';

const simulate = batchSimulator(workerData.plan, workerData.arithmetic);
parentPort?.on('message', (batch: Batch) => parentPort?.postMessage(simulate(batch)));
