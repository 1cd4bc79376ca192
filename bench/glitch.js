// How much power the flow's zero-delay simulation misses: `npm run build && node bench/glitch.js RUN_FOLDER...`.
// Each run is of a small generated decoder, on the open back end, to cts or beyond. It needs Icarus Verilog.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { execa } from 'execa';
import { CELL_CLASSES, visitPlacedCells } from '../dist/flow/open/openroad/cell-table.js';
import { renderText } from '../dist/signoff/tables/render.js';
import { buildCircuit, readSdf } from './glitch/circuit.js';
import { simulate } from './glitch/simulate.js';

const TOP = 'opsc_decoder';
const SAIF_PIN = /^\((\w+) \(T0 (\d+)\) \(T1 (\d+)\) \(TC (\d+)\)\)$/;

async function cellsOf(dir) {
  const cells = [];
  await visitPlacedCells(path.join(dir, 'cells.tsv'), (cell) => cells.push(cell));
  return cells;
}

/** Runs a copy of the run's power stage in `dir`, on this SAIF. It leaves cells.tsv and delays.sdf. */
async function powerStage(run, dir, saif) {
  const stage = fs.realpathSync(path.join(run, 'power'));
  fs.cpSync(stage, dir, { recursive: true, filter: (file) => file !== path.join(stage, 'inputs') });
  fs.mkdirSync(path.join(dir, 'inputs/activity'), { recursive: true });
  for (const input of fs.readdirSync(path.join(stage, 'inputs')).filter((name) => name !== 'activity')) {
    fs.symlinkSync(fs.realpathSync(path.join(stage, 'inputs', input)), path.join(dir, 'inputs', input));
  }
  fs.writeFileSync(path.join(dir, 'inputs/activity/activity.saif'), saif);
  const script = fs
    .readFileSync(path.join(stage, 'power.tcl'), 'utf8')
    .replace(/^(check_grid|measure_ir_drop).*/gm, '');
  const writeSdf = 'write_sdf -corner [lindex $corners 0] -divider . -digits 4 -include_typ delays.sdf';
  fs.writeFileSync(path.join(dir, 'power.tcl'), `${script}\n${writeSdf}\n`);
  await execa('sh', ['rerun.sh'], { cwd: dir, env: { OPSC_THREADS: '1' } });
  return cellsOf(dir);
}

/** The flow's SAIF with the counts of its instance pins replaced, and how many of them changed. */
function withActivity(saif, circuit, activity) {
  let instance;
  let changed = 0;
  const lines = saif.split('\n').map((line) => {
    instance = /^\(INSTANCE "?([^" ]+)/.exec(line)?.[1] ?? instance;
    const [, pin, low, high, toggles] = (instance !== TOP && SAIF_PIN.exec(line)) || [];
    if (!pin) return line;
    const net = activity.get(circuit.netOf(`${instance}.${pin}`));
    const duration = Number(low) + Number(high);
    const newHigh = Math.round(net.duty * duration);
    if (net.toggles !== Number(toggles)) changed++;
    return `(${pin} (T0 ${duration - newHigh}) (T1 ${newHigh}) (TC ${net.toggles}))`;
  });
  return { saif: lines.join('\n'), changed };
}

function comparison(name, before, after, digits) {
  return [name, before.toFixed(digits), after.toFixed(digits), `${(after / before).toFixed(3)}×`];
}

async function study(run, scratch) {
  const read = (file) => fs.readFileSync(path.join(run, file), 'utf8');
  const result = JSON.parse(read('result.json'));
  const [saif, script] = [read('activity/activity.saif'), read('activity/stimulus.txt')];
  const cells = await powerStage(run, path.join(scratch, 'zero'), saif);
  const sdf = readSdf(fs.readFileSync(path.join(scratch, 'zero/delays.sdf'), 'utf8'));
  const circuit = buildCircuit(cells, sdf, read('activity/cells.txt'));
  const { n, k, architecture, depth } = result.design;
  const design = { n, k, llrBits: result.settings['design.llrBits'], periodNs: 1e9 / result.targetClockHz };

  const zero = await simulate(scratch, circuit, script, design, false);
  const { changed } = withActivity(saif, circuit, zero);
  if (changed > 0) throw new Error(`Without delays, Icarus and the flow disagree on ${changed} pins.`);
  const timed = await simulate(scratch, circuit, script, design, true);
  const timedCells = await powerStage(run, path.join(scratch, 'timed'), withActivity(saif, circuit, timed).saif);

  const perFrame = (activity) =>
    [...activity.values()].reduce((sum, net) => sum + net.toggles, 0) / result.activity.frames;
  const milliwatts = (list, cellClass) =>
    list
      .filter((cell) => !cellClass || cell.cellClass === cellClass)
      .reduce((sum, cell) => sum + 1e3 * (cell.internalW + cell.switchingW + cell.leakageW), 0);
  return renderText({
    title: `(${n},${k}) ${architecture}, depth ${depth}, ${result.tech.name} ${result.corner.used}, ${result.targetClockHz / 1e6} MHz, ${result.parasitics} parasitics, ${result.activity.frames} frames`,
    columns: ['', 'Zero delay', 'Real delays', 'Ratio'],
    rows: [
      comparison('Net toggles a frame', perFrame(zero), perFrame(timed), 0),
      ...CELL_CLASSES.map((name) =>
        comparison(`${name} (mW)`, milliwatts(cells, name), milliwatts(timedCells, name), 3),
      ),
      comparison('Total (mW)', milliwatts(cells), milliwatts(timedCells), 3),
    ],
  });
}

if (process.argv.length < 3) throw new Error('Name the folders of one or more runs.');
for (const run of process.argv.slice(2)) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'opsc-glitch-'));
  try {
    console.log(`${await study(run, scratch)}\n`);
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}
