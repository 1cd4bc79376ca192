// The enables of delay lines on a die that takes most of a stage to cross.
import { describe, expect, test } from 'vitest';
import { STORAGE_FORMS } from '../../rtl/architecture/options.js';
import { buildPipeline } from '../../rtl/architecture/pipeline.js';
import { delayModel, generate, hardware, hasIcarus, plan, simulate } from './support.js';

const CODE = { n: 64, k: 40 };
const slowWires = { delayModel: { ...delayModel, wireNs: 4 }, clockHz: 1e9, architecture: 'tuned', ringDepth: 2 };

async function sections(options) {
  return (await buildPipeline(plan(CODE), hardware(options))).lines.flatMap((line) => line.sections);
}

test('they come a cycle early only where wires are slow, and then none depends on in_valid', async () => {
  const quick = await sections({ ...slowWires, delayModel });
  expect(quick.some(({ earlyWake }) => earlyWake)).toBe(false);
  expect(quick.some(({ from, form }) => from === 0 && form !== 'plain')).toBe(true);

  const slow = await sections(slowWires);
  expect(slow.every(({ earlyWake }) => earlyWake)).toBe(true);
  expect(new Set(slow.filter(({ from }) => from === 0).map(({ form }) => form))).toEqual(new Set(['plain']));
});

describe.skipIf(!hasIcarus)('in Icarus, through resets and gaps, the RTL equals the model', () => {
  test.each(STORAGE_FORMS)('with %s storage', async (storage) => {
    const decoder = await generate(CODE, { ...slowWires, storage });
    expect(decoder.sources['opsc_tree.v']).toContain('_wake_register');
    expect(await simulate(decoder)).toMatch(/^PASS/);
  });

  test('with two cores', async () => {
    const decoder = await generate(CODE, { ...slowWires, clockHz: 2e9, cores: 2 });
    expect(decoder.sources['opsc_tree.v']).toContain('_wake_register');
    expect(await simulate(decoder)).toMatch(/^PASS/);
  });
});
