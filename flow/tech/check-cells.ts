import type { Cell } from '../liberty/types.js';
import type { KeyPath } from '../text/schema-walk.js';
import { nearest, suggest } from '../text/suggest.js';
import type { Problem } from './cross-check.js';
import type { Lef } from './lef.js';
import type { Technology } from './technology.js';

/** A cell that the technology names for a job. */
interface CellUse {
  at: KeyPath;
  name: string;
  inputs?: readonly string[];
  outputs?: readonly string[];
  /** What the Liberty must say of it. A cell without this, such as a filler, needs only a LEF macro. */
  role?: { description: string; fits(cell: Cell): boolean };
}

function pinsOf(cell: Cell, direction: string): string[] {
  return [...cell.pins.values()].filter((pin) => pin.direction === direction).map(({ name }) => name);
}

function bare(expression: string | undefined): string | undefined {
  return expression?.replace(/[()\s]/g, '');
}

const BUFFER: CellUse['role'] = {
  description: 'a buffer',
  fits(cell: Cell): boolean {
    const [inputs, outputs] = [pinsOf(cell, 'input'), pinsOf(cell, 'output')];
    return inputs.length === 1 && outputs.length === 1 && bare(cell.pins.get(outputs[0])?.function) === inputs[0];
  },
};

function cellUses({ cells }: Technology): CellUse[] {
  const listed = (key: 'fillers' | 'holdBuffers' | 'clockBuffers', role?: CellUse['role']): CellUse[] =>
    cells[key].map((name, index) => ({ at: ['cells', key, index], name, role }));
  const tie = (key: 'tieHigh' | 'tieLow', level: string): CellUse => {
    const { cell: name, pin } = cells[key];
    const fits = (cell: Cell): boolean => bare(cell.pins.get(pin)?.function) === level;
    return { at: ['cells', key], name, outputs: [pin], role: { description: `a constant ${level} at ${pin}`, fits } };
  };
  const latch = (key: 'latchHigh' | 'latchLow', level: string): CellUse[] => {
    if (!cells[key]) return [];
    const { cell: name, enable, data, output, tieHigh } = cells[key];
    const controls = level === 'high' ? [enable] : [`!${enable}`, `${enable}'`];
    const fits = ({ storage }: Cell): boolean =>
      storage.some((each) => each.kind === 'latch' && controls.includes(bare(each.control) ?? ''));
    const role = { description: `a latch that is open while ${enable} is ${level}`, fits };
    return [{ at: ['cells', key], name, inputs: [enable, data, ...tieHigh], outputs: [output], role }];
  };
  const { tap, antennaDiode, clockGate: gate } = cells;
  const gateRole = { description: 'a clock gate', fits: (cell: Cell): boolean => cell.clockGate !== undefined };
  return [
    tap ? [{ at: ['cells', 'tap'], name: tap.cell }] : [],
    antennaDiode ? [{ at: ['cells', 'antennaDiode'], name: antennaDiode }] : [],
    [tie('tieHigh', '1'), tie('tieLow', '0'), { at: ['cells', 'driver'], name: cells.driver, role: BUFFER }],
    listed('fillers'),
    listed('holdBuffers', BUFFER),
    listed('clockBuffers', BUFFER),
    gate
      ? [
          {
            at: ['cells', 'clockGate'],
            name: gate.cell,
            inputs: [gate.clock, gate.enable, ...gate.tieLow],
            outputs: [gate.output],
            role: gateRole,
          },
        ]
      : [],
    latch('latchHigh', 'high'),
    latch('latchLow', 'low'),
  ].flat();
}

function libertyProblem({ name, inputs, outputs = [], role }: CellUse, cell: Cell): string | undefined {
  for (const [direction, wanted] of Object.entries({ input: inputs ?? [], output: outputs })) {
    const absent = wanted.find((pin) => !pinsOf(cell, direction).includes(pin));
    if (absent) return `${name} has no ${direction} ${absent}. ${suggest(absent, pinsOf(cell, direction))}`;
  }
  if (role && !role.fits(cell)) return `by its Liberty, ${name} is not ${role.description}.`;
  const floating = inputs && pinsOf(cell, 'input').find((pin) => !inputs.includes(pin));
  return floating && `the input ${floating} of ${name} would float; list it among the tied pins.`;
}

function useProblem(use: CellUse, lef: Lef, corners: ReadonlyMap<string, Map<string, Cell>>): string | undefined {
  if (!lef.macros.has(use.name)) {
    const near = nearest(use.name, [...lef.macros.keys()]);
    return `the LEF has no cell ${use.name}.${near ? ` Did you mean ${near}?` : ''}`;
  }
  for (const [corner, cells] of use.role ? corners : []) {
    const cell = cells.get(use.name);
    const problem = cell ? libertyProblem(use, cell) : `the Liberty of corner ${corner} has no cell ${use.name}.`;
    if (problem) return problem;
  }
  return undefined;
}

/** A gap beside a cell takes a filler of that cell's implant, so each flavour that has fillers needs one listed. */
function fillerProblems({ vt, cells: { fillers } }: Technology, lef: Lef): Problem[] {
  const stems = fillers.filter((name) => vt.length > 0 && name.endsWith(vt[0].suffix));
  return vt.slice(1).flatMap(({ name, suffix }) => {
    const twins = stems.map((stem) => stem.slice(0, -vt[0].suffix.length) + suffix).filter((t) => lef.macros.has(t));
    if (twins.length === 0 || twins.some((twin) => fillers.includes(twin))) return [];
    return [{ at: ['cells', 'fillers'], text: `there is none for the ${name} cells. Add ${twins.join(' and ')}.` }];
  });
}

/** Where the cells named for a job are missing or do another one. `corners` has each library corner's cells. */
export function checkCells(tech: Technology, lef: Lef, corners: ReadonlyMap<string, Map<string, Cell>>): Problem[] {
  const uses = cellUses(tech).flatMap((use) => {
    const text = useProblem(use, lef, corners);
    return text ? [{ at: use.at, text }] : [];
  });
  const pins = lef.macros.get(tech.cells.driver)?.pins;
  const supplies = (['powerPin', 'groundPin'] as const).flatMap((key) => {
    const pin = tech.power[key];
    if (!pins || pins.includes(pin)) return [];
    return [{ at: ['power', key], text: `${tech.cells.driver} has no pin ${pin} in the LEF. ${suggest(pin, pins)}` }];
  });
  return [...uses, ...fillerProblems(tech, lef), ...supplies];
}
