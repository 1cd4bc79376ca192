import type { RunPlan } from '../../backend.js';
import { type CellModel, invertingDataPin, signatureOf } from '../../formats/liberty/model.js';
import { macroPinData, withMacroModels } from '../../macros/planning.js';
import { type CellModels, cellModels, fastestFlavour } from '../../tech/cell-models.js';
import { flavourOf, inFlavour } from '../../tech/flavours.js';
import { matchesPattern } from '../../tech/references.js';
import type { Corner, Technology } from '../../tech/technology.js';
import { type WireKind, wireOf } from '../../tech/wires.js';
import { setupCornersOf } from './setup-corners.js';

/** The transition allowed on data nets, in delays of an unloaded buffer, and as a share of the library's limit. */
const DATA_SLEW = { buffers: 7, ofLimit: 0.55 };
/** Buffers stronger than this many of the weakest cost more in wire resistance than they gain. */
const STRONGEST_BUFFER = 10;
/** A buffer that takes this many times as long as the quickest is a delay cell. */
const DELAY_CELL = 1.7;

function byStrength(a: CellModel, b: CellModel): number {
  return b.delay.nsPerFf - a.delay.nsPerFf;
}

/** From the weakest up, each clearly stronger than the last, and none of them a delay cell. */
function dataBuffers(usable: CellModel[]): CellModel[] {
  const buffers = usable.filter((cell) => cell.kind === 'buffer');
  const quickestNs = Math.min(...buffers.map((cell) => cell.delay.ns));
  const chosen: CellModel[] = [];
  for (const cell of buffers.sort((a, b) => a.areaUm2 - b.areaUm2 || a.delay.ns - b.delay.ns)) {
    if (cell.delay.ns > DELAY_CELL * quickestNs) continue;
    const strength = (chosen[0] ?? cell).delay.nsPerFf / cell.delay.nsPerFf;
    const last = chosen.at(-1);
    if (!last || (cell.delay.nsPerFf < 0.75 * last.delay.nsPerFf && strength < STRONGEST_BUFFER)) chosen.push(cell);
  }
  return chosen;
}

function wire(tech: Technology, kind: WireKind): (string | number)[] {
  const { ohmPerUm, ffPerUm } = wireOf(tech, kind);
  return ['kohmPerUm', ohmPerUm / 1000, 'ffPerUm', ffPerUm];
}

function holdBufferNs(corner: Corner, name: string): number {
  const { delay, inputFf } = cellModels(corner.libs).get(name) as CellModel;
  // A flip-flop's sharp output makes the buffer quicker than its fitted line says.
  return Number((0.8 * corner.derate.early * (delay.ns + delay.nsPerFf * inputFf)).toPrecision(3));
}

/** The corner that is worst for setup, and the one where a hold buffer gains least. */
export function extremeCorners(plan: RunPlan): Corner[] {
  const [buffer] = plan.tech.cells.holdBuffers;
  const [fastest] = [...plan.tech.corners].sort((a, b) => holdBufferNs(a, buffer) - holdBufferNs(b, buffer));
  const [slowest] = setupCornersOf(plan);
  return fastest.name === slowest.name ? [slowest] : [slowest, fastest];
}

/** By what share a cell is slower in the next slower Vt. */
function vtLoss(tech: Technology, models: CellModels): number {
  const step = fastestFlavour(tech, models) ** (-1 / Math.max(1, tech.vt.length - 1));
  return Number(Math.max(0.01, step - 1).toPrecision(3));
}

/** The optimiser keeps its headroom by a limit on the whole design, which starts from this one. */
function loosestSlewLimitNs(plan: RunPlan, buffer: string): number | undefined {
  const limits = plan.tech.corners.flatMap(({ libs }) => cellModels(libs).get(buffer)?.mostSlewNs ?? []);
  return limits.length > 0 ? Math.max(...limits) : undefined;
}

/** What `cells.tcl` tells the flow's own buffering, clock tree and repair about the library. */
export function cellChoices(plan: RunPlan): object {
  const { tech, config } = plan;
  const setupCorners = setupCornersOf(plan);
  const models = withMacroModels(plan, cellModels(setupCorners[0].libs));
  const all = [...models.values()];
  const usable = all.filter(
    ({ name, dontUse }) => !dontUse && !tech.cells.dontUse.some((p) => matchesPattern(name, p)),
  );
  const flavours = new Map(all.map(({ name }) => [name, flavourOf(tech, name)]));
  const slowest = usable.filter(({ name }) => (flavours.get(name) as number) <= 0);
  const buffers = dataBuffers(slowest);
  const bufferNs = Math.min(...buffers.map((cell) => cell.delay.ns));
  const slewLimitNs = Math.min(...buffers.map((cell) => cell.mostSlewNs ?? Number.POSITIVE_INFINITY));
  const [holdBuffer] = tech.cells.holdBuffers;
  const family = (cell: CellModel): string => `${flavours.get(cell.name)} ${signatureOf(cell)}`;
  const families = new Map<string, string[]>();
  for (const cell of usable.filter(({ kind }) => kind !== 'tie' && kind !== 'gate')) {
    if (cell.kind === 'buffer' && cell.delay.ns > DELAY_CELL * bufferNs) continue;
    families.set(family(cell), [...(families.get(family(cell)) ?? []), cell.name]);
  }
  const faster = ({ name }: CellModel): { name: string; next: string }[] => {
    const other = inFlavour(tech, name, flavourOf(tech, name) + 1);
    return config.timing.multiVt && other && models.has(other) ? [{ name, next: other }] : [];
  };
  return {
    cells: all.map(({ name, kind, areaUm2, inputFf, mostLoadFf, delay, slew }) => ({
      name,
      row: [kind, areaUm2, inputFf, mostLoadFf, delay.ns, delay.nsPerFf, slew.ns, slew.nsPerFf],
    })),
    sizes: usable
      .map((cell) => ({ name: cell.name, others: (families.get(family(cell)) ?? []).filter((n) => n !== cell.name) }))
      .filter(({ others }) => others.length > 0),
    faster: usable.flatMap(faster),
    clockPins: all.flatMap(({ name, clocks: [clockPin] }) => (clockPin ? [{ name, clockPin }] : [])),
    library: {
      buffers: buffers.map(({ name }) => name),
      clockBuffers: all
        .filter(({ name }) => tech.cells.clockBuffers.includes(name))
        .sort(byStrength)
        .map(({ name }) => name),
      driver: tech.cells.driver,
      holdBuffer,
      holdBufferNs: tech.corners.flatMap((each) => [each.name, holdBufferNs(each, holdBuffer)]),
      bufferNs,
      vtLoss: vtLoss(tech, models),
      slewLimitNs: loosestSlewLimitNs(plan, buffers[0].name) ?? '',
      setupCorners: setupCorners.map(({ name }) => name),
      slewNs: Number(Math.min(DATA_SLEW.buffers * bufferNs, DATA_SLEW.ofLimit * slewLimitNs).toPrecision(4)),
      signalWire: wire(tech, 'signalWire'),
      clockWire: wire(tech, 'clockWire'),
      macroPins: macroPinData(plan, setupCorners[0].name),
      plainFlops: all.map((cell) => [cell.name, invertingDataPin(cell) ?? '']).flatMap((pair) => (pair[1] ? pair : [])),
    },
  };
}
