/** From Yosys's count of cells in each module to the FPGA resources of each block. */
import { ToolError } from '../errors.js';

/** A type and not an interface, so that it counts as JSON. */
export type Resources = {
  /** Logic and memory together, as Vivado counts them. */
  luts: number;
  /** Those that are RAM or shift registers. */
  memoryLuts: number;
  flipFlops: number;
  /** In halves of 18 Kb, the unit of the paper's figure. */
  blockRams: number;
  dsps: number;
};

export type BlockResources = Resources & { block: string };

/** For each module, how many cells of each type it has; a type is a primitive or another module. */
export type ModuleCells = ReadonlyMap<string, Readonly<Record<string, number>>>;

const NONE: Resources = { luts: 0, memoryLuts: 0, flipFlops: 0, blockRams: 0, dsps: 0 };

function memory(luts: number): Partial<Resources> {
  return { luts, memoryLuts: luts };
}

const PRIMITIVES: readonly (readonly [RegExp, Partial<Resources>])[] = [
  [/^(LUT[1-6]|INV)$/, { luts: 1 }],
  [/^FD[RSCP]E(_1)?$/, { flipFlops: 1 }],
  [/^(SRL16E|SRLC32E|RAM(32|64)X1S)$/, memory(1)],
  [/^RAM(32X1D|64X1D|128X1S)$/, memory(2)],
  [/^RAM(32M|64M|128X1D|256X1S)$/, memory(4)],
  [/^RAM(32M16|64M8|256X1D|512X1S|32X16DR8|64X8SW)$/, memory(8)],
  [/^RAMB18E2$/, { blockRams: 1 }],
  [/^RAMB36E2$/, { blockRams: 2 }],
  [/^DSP48E2$/, { dsps: 1 }],
  [/^(CARRY[48]|MUXF[789])$/, {}],
];

function add(sum: Resources, more: Partial<Resources>, times: number): Resources {
  const keys = Object.keys(NONE) as (keyof Resources)[];
  return Object.fromEntries(keys.map((key) => [key, sum[key] + times * (more[key] ?? 0)])) as Resources;
}

export function totalOf(parts: readonly Resources[]): Resources {
  return parts.reduce((sum, part) => add(sum, part, 1), NONE);
}

/** Yosys writes a module with parameters as `$paramod…\name` or `$paramod\name\…`. */
function sourceName(module: string): string {
  return module.startsWith('$paramod') ? module.split('\\')[1] : module;
}

/** A cell counts for the outermost block around it; one that is in no block is an error, so nothing is left out. */
export function resourcesByBlock(
  modules: ModuleCells,
  top: string,
  blocks: Readonly<Record<string, readonly string[]>>,
): BlockResources[] {
  const sums = new Map(Object.keys(blocks).map((block) => [block, NONE]));
  const visit = (type: string, times: number, within: string | undefined): void => {
    const cells = modules.get(type);
    const block = within ?? Object.keys(blocks).find((name) => blocks[name].includes(sourceName(type)));
    if (cells) {
      for (const [inner, count] of Object.entries(cells)) visit(inner, times * count, block);
      return;
    }
    const cost = PRIMITIVES.find(([pattern]) => pattern.test(type))?.[1];
    if (!cost || !block) throw new ToolError(`Yosys left a ${type} cell, which cannot be counted for any block.`);
    sums.set(block, add(sums.get(block) ?? NONE, cost, times));
  };
  visit(top, 1, undefined);
  return [...sums].map(([block, resources]) => ({ block, ...resources }));
}
