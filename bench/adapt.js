// What design.adapt gains and costs, by the bounds, on the default technology and clock.
// Usage: node scripts/build.js && node bench/adapt.js [N,K ...]
import { loadConfig } from '../dist/flow/config/load.js';
import { configuredCode } from '../dist/flow/design/code.js';
import { opscDesign } from '../dist/flow/design/opsc.js';
import { ferBound, floatTreeBound, requiredEbn0Db } from '../dist/rtl/model/bound.js';

const CODES = ['32,4', '32,30', '1024,128', '1024,256', '1024,512', '1024,854', '1024,960', '4096,512', '4096,3840'];

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function lossDb(plan, fer) {
  return requiredEbn0Db((db) => ferBound(plan, db), fer) - requiredEbn0Db((db) => floatTreeBound(plan, db), fer);
}

async function measure(n, k, adapt) {
  const config = loadConfig({ config: false, set: [`design.n=${n}`, `design.k=${k}`, `design.adapt=${adapt}`] });
  const start = cpuSeconds();
  const { plan } = configuredCode(config);
  const seconds = cpuSeconds() - start;
  const { designSigma, llrScale, ebn0Db, storedBits } = (await opscDesign(config)).summary;
  const [loss3, loss9] = [1e-3, 1e-9].map((fer) => lossDb(plan, fer).toFixed(2));
  return { n, k, adapt, designSigma, llrScale, ebn0Db, loss3, loss9, storedBits, cpuSeconds: seconds.toFixed(1) };
}

const rows = [];
for (const code of process.argv.length > 2 ? process.argv.slice(2) : CODES) {
  const [n, k] = code.split(',').map(Number);
  rows.push(await measure(n, k, false), await measure(n, k, true));
}
console.table(rows);
