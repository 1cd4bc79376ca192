// Speed of the error-rate simulation for (1024,854), in coded bits: `npm run build && node bench/ber.js [frames]`.
// On a busy machine, read the rate per CPU-second; two idle cores give about twice that.
import os from 'node:os';
import { threadedSimulator } from '../dist/flow/ber/threads.js';
import { loadConfig } from '../dist/flow/config/load.js';
import { configuredCode } from '../dist/flow/design/code.js';
import { planDecoder } from '../dist/rtl/code/plan.js';
import { boundCurve } from '../dist/rtl/model/bound.js';
import { decodeFrame } from '../dist/rtl/model/decoder.js';
import { noisyFrame } from '../dist/rtl/model/frames.js';
import { Random } from '../dist/rtl/model/random.js';

const EBN0_DB = 4.5;
const PLAIN_FRAMES = 2000;
const frames = Number(process.argv[2] ?? 200_000);
const options = configuredCode(loadConfig({ config: false, design: 'opsc-1024' })).options;
const plan = planDecoder({ ...options, quantisation: 'paper' });

async function measure(name, work, count = 0) {
  const [cpuBefore, startMs] = [process.cpuUsage(), performance.now()];
  await work();
  const seconds = (performance.now() - startMs) / 1000;
  const { user, system } = process.cpuUsage(cpuBefore);
  const cpuSeconds = (user + system) / 1e6;
  const megabits = (count * plan.code.n) / 1e6;
  const rates = `, ${(megabits / seconds).toFixed(1)} Mb/s, ${(megabits / cpuSeconds).toFixed(1)} Mb per CPU-second`;
  console.log(`${name.padEnd(18)} ${seconds.toFixed(2)} s, ${cpuSeconds.toFixed(2)} CPU-s${count ? rates : ''}`);
}

function plainModel() {
  const random = new Random(1);
  for (let frame = 0; frame < PLAIN_FRAMES; frame++) decodeFrame(plan, noisyFrame(plan, EBN0_DB, random));
}

async function simulate(arithmetic) {
  const simulator = threadedSimulator(plan, arithmetic, 2);
  await simulator.simulate({ ebn0Db: EBN0_DB, seed: 1, maxFrames: frames, maxErrors: frames });
  await simulator.close();
}

console.log(`${os.cpus()[0].model}, load ${os.loadavg()[0].toFixed(1)}`);
await measure('bound to 1e-13', () => boundCurve(plan));
await measure('search for widths', () => planDecoder({ ...options, quantisation: 'search' }));
await measure('plain model', plainModel, PLAIN_FRAMES);
await measure('fixed, 2 threads', () => simulate('fixed'), frames);
await measure('float, 2 threads', () => simulate('float'), frames);
