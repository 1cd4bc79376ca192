/** A design that holds each of the decoder's cells between registers, at several widths and lengths. */
import { cellSources } from '../../rtl/verilog/library.js';
import { ringParameters } from '../../rtl/verilog/line.js';
import { FAST_SPC_WAYS } from '../../rtl/verilog/operation.js';
import { type Instance, instance, moduleText, range } from '../../rtl/verilog/syntax.js';
import type { Design } from '../design/design.js';

export interface Probe {
  /** What it measures: a key of the delay model, such as `fast.spc`. */
  quantity: string;
  magnitudeBits: number;
  length: number;
  cell?: Pick<Instance, 'module' | 'parameters'>;
  /** The width of each input port, and the one from which the delay is taken. */
  inputs: Record<string, number>;
  from?: string;
  resultBits: number;
}

const WIDTHS = [3, 4, 5];
const LENGTHS = [4, 8, 32];
const RING_DEPTHS = [4, 8, 24];
const RING_WIDTH = 48;

function cellProbes(kind: 'compact' | 'fast'): Probe[] {
  const suffix = kind === 'fast' ? '_fast' : '';
  const lanes = WIDTHS.flatMap((bits) =>
    Object.entries({ f: 'opsc_f', g: 'opsc_g_known' }).map(([name, module]) => ({
      quantity: `${kind}.${name}`,
      magnitudeBits: bits - 1,
      length: 1,
      cell: { module: module + suffix, parameters: { IN: bits, OUT: bits } },
      inputs: { llr: 2 * bits },
      resultBits: bits,
    })),
  );
  const leaves = [3, 5].flatMap((bits) =>
    LENGTHS.flatMap((length) =>
      ['spc', 'rep'].map((name) => ({
        quantity: `${kind}.${name}`,
        magnitudeBits: bits - 1,
        length,
        cell: {
          module: `opsc_${name}${suffix}`,
          parameters: { LENGTH: length, IN: bits, ...(name === 'spc' && suffix && { WAYS: FAST_SPC_WAYS }) },
        },
        inputs: { llr: length * bits },
        resultBits: length,
      })),
    ),
  );
  return [...lanes, ...leaves];
}

export function probes(hasLatches: boolean): Probe[] {
  const single = { magnitudeBits: 0, length: 1 };
  const rings = RING_DEPTHS.map((depth) => ({
    quantity: 'ringRead',
    magnitudeBits: 0,
    length: depth,
    cell: { module: 'opsc_ring', parameters: { WIDTH: RING_WIDTH, ...ringParameters(depth, hasLatches) } },
    inputs: { d: RING_WIDTH, wake: 1 },
    resultBits: RING_WIDTH,
  }));
  const g = { module: 'opsc_g', parameters: { IN: 5, OUT: 5 } };
  const pick = { module: 'opsc_pick', parameters: { OUT: 4 } };
  const combine = { module: 'opsc_combine', parameters: { LANES: 1 } };
  return [
    { quantity: 'registerNs', ...single, inputs: { d: 4 }, resultBits: 4 },
    { quantity: 'xorNs', ...single, cell: combine, inputs: { z: 1, x: 1 }, resultBits: 2 },
    { quantity: 'selectNs', ...single, cell: g, inputs: { llr: 10, z: 1 }, from: 'z', resultBits: 5 },
    { quantity: 'pickNs', ...single, cell: pick, inputs: { candidates: 8, z: 1 }, from: 'z', resultBits: 4 },
    ...cellProbes('compact'),
    ...cellProbes('fast'),
    ...rings,
  ];
}

/** The instance names of a probe's launching and capturing registers. */
export function registersOf({ from }: Probe, index: number): { from: string; to: string } {
  return { from: from ? `p${index}_${from}_in` : '', to: `p${index}_out` };
}

/** The inputs are shifted in, and the results shifted out, on a chain through all probes: the bench has three pins. */
function probeText(probe: Probe, index: number): string[] {
  const text: string[] = [];
  const register = (name: string, width: number, d: string): void => {
    const ports = { clk: 'clk', d, q: `${name}_q` };
    text.push(`wire ${range(width)} ${name}_q;`);
    text.push(...instance({ module: 'opsc_plain', name, parameters: { WIDTH: width }, ports }));
  };
  const shiftedIn = (name: string, width: number, bit: string): string =>
    width > 1 ? `{${name}_q${range(width - 1)}, ${bit}}` : bit;

  let chain = `chain[${index}]`;
  const ports: Record<string, string> = {};
  for (const [port, width] of Object.entries(probe.inputs)) {
    const name = `p${index}_${port}_in`;
    register(name, width, shiftedIn(name, width, chain));
    ports[port] = `${name}_q`;
    chain = `${name}_q[${width - 1}]`;
  }
  const result = `p${index}_result`;
  const outputs: Record<string, string> = 'wake' in ports ? { clk: 'clk', q: result } : { result };
  text.push(`wire ${range(probe.resultBits)} ${result};`);
  if (probe.cell) text.push(...instance({ ...probe.cell, name: `p${index}`, ports: { ...ports, ...outputs } }));
  else text.push(`assign ${result} = ${ports.d};`);
  const { to } = registersOf(probe, index);
  register(to, probe.resultBits, result);
  const drain = `p${index}_drain`;
  register(drain, probe.resultBits, `${to}_q ^ ${shiftedIn(drain, probe.resultBits, chain)}`);
  return [...text, `assign chain[${index + 1}] = ${drain}_q[${probe.resultBits - 1}];`, ''];
}

export function benchDesign(all: Probe[]): Design {
  const top = moduleText(
    ["The decoder's cells between registers, for measuring their delays."],
    'opsc_bench',
    ['input  wire clk', 'input  wire scan_in', 'output wire scan_out'],
    [
      `wire ${range(all.length + 1)} chain;`,
      'assign chain[0] = scan_in;',
      `assign scan_out = chain[${all.length}];`,
      '',
      ...all.flatMap(probeText),
    ],
  );
  return {
    name: 'calibration',
    top: 'opsc_bench',
    clockPort: 'clk',
    sources: { 'opsc_bench.v': top, ...cellSources(top) },
    pinHints: { top: [], bottom: [] },
    bitsPerCycle: 1,
    groups: [],
  };
}
