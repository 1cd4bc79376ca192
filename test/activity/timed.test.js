// The simulation with delays, on netlists small enough to follow by hand.
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { cyclesOf, powerOf } from './bench.js';

const libs = [fileURLToPath(new URL('timed.lib', import.meta.url))];
const TOGGLING = cyclesOf([1, 0]);
const perCycleFj = (watts) => watts * 1e6;

describe('the pulse from an XOR of a signal and its delayed copy', () => {
  // The XOR takes 40 ps, and with slews of 20 ps its output takes 40 ps from rail to rail.
  const pulse = (widthPs, sdf = {}) =>
    powerOf(libs, { late: ['BUF', { A: 'a', Y: 'b' }], u: ['XOR', { A: 'a', B: 'b', Y: 'y' }] }, TOGGLING, {
      slewNs: 0.02,
      loadsFf: { y: 4 },
      sdf: {
        late: `(IOPATH A Y (${widthPs}))`,
        u: "(COND (B == 1'b1) (IOPATH A Y (40))) (IOPATH B Y (0:40:99)) (IOPATH A Y (30::50))",
        ...sdf,
      },
    });

  test.each([
    [10, 0, 0],
    [30, 0, 0.25],
    [50, 2, 0.75],
    [100, 2, 1],
  ])('%d ps wide makes %d edges a cycle, and swings %d of the supply', async (widthPs, edges, swing) => {
    const { cells, activity } = await pulse(widthPs);
    expect(activity().get('y').toggles).toBe(2 * edges);
    expect(perCycleFj(cells.u.internalW)).toBeCloseTo(2 * 10 * swing, 4);
    expect(perCycleFj(cells.u.switchingW)).toBeCloseTo(2 * (4 / 2) * swing, 4);
    // Without delays the output never moves.
    expect(cells.u.glitchW).toBeCloseTo(cells.u.internalW + cells.u.switchingW, 12);
    expect(cells.late.glitchW).toBeCloseTo(0, 12);
  });

  test("is as much wider as the copy's wire is slow", async () => {
    const { activity } = await pulse(30, { '': '(INTERCONNECT late.Y u.B (70))' });
    expect(activity().get('y')).toEqual({ toggles: 4, highPs: 200 });
  });

  test('starts by the arc whose condition holds', async () => {
    const { activity } = await pulse(100, {
      u: "(COND (B==1'b1) (IOPATH A Y (15))) (IOPATH A Y (40)) (IOPATH B Y (40))",
    });
    expect(activity().get('y').highPs).toBe(100 + 125);
  });

  test("leaks by its state's condition, or else as the cell does; a cell without either as the library says", async () => {
    const { cells } = await pulse(100);
    // Both inputs are high for 900 ps of the 2000.
    expect(cells.u.leakageW * 1e9).toBeCloseTo(0.45 * 20 + 0.55 * 100, 4);
    expect(cells.late.leakageW * 1e9).toBeCloseTo(7, 4);
  });

  test.each([
    ['(IOPATH A Y (40))', /there is no delay from [AB] to Y of u/],
    ['(IOPATH C Y (40))', /delays\.sdf:3: not valid SDF: the netlist has no pin C/],
    ['(IOPATH A Y (40)', /delays\.sdf:4: not valid SDF: the file ends too early/],
  ])('is refused with the delays %s', async (u, message) => {
    await expect(pulse(100, { u })).rejects.toThrow(message);
  });
});

test("a table is read at the slew and load, and an input's net and diode are charged to the cell that they lead to", async () => {
  const instances = { u: ['BUF', { A: 'a', Y: 'y' }], diode: ['DIODE', { A: 'a' }] };
  const { cells, summary } = await powerOf(libs, instances, TOGGLING, { slewNs: 0.5, loadsFf: { a: 6, y: 3 } });
  expect(Object.keys(cells)).toEqual(['u']);
  expect(perCycleFj(cells.u.internalW)).toBeCloseTo(1 + 0.5 + 2 * 3 + 3, 4);
  expect(perCycleFj(cells.u.switchingW)).toBeCloseTo((6 + 3) / 2, 4);
  expect([cells.u.glitchW, summary.coverage]).toEqual([null, 1]);
});

describe('two flip-flops in a row', () => {
  const pipeline = ({ dataPs = 100, skewPs = 1, ...options }) =>
    powerOf(
      libs,
      {
        first: ['FF', { CK: 'clk', D: 'a', Q: 'q' }],
        data: ['BUF', { A: 'q', Y: 'd' }],
        tree: ['BUF', { A: 'clk', Y: 'late' }],
        second: ['FF', { CK: 'late', D: 'd', Q: 'y' }],
      },
      cyclesOf([1, 0, 0, 1, 1, 1, 0, 0]),
      {
        sdf: {
          first: '(IOPATH (posedge CK) Q (50))',
          data: `(IOPATH A Y (${dataPs}))`,
          tree: `(IOPATH A Y (${skewPs}))`,
          second: '(IOPATH CK Q (50))',
        },
        ...options,
      },
    );

  test.each([
    ['meet timing', {}, 1000, false, false],
    ['miss setup, so the clock is slowed', { dataPs: 1150 }, 1250, true, true],
    ['work at the clock that closes', { dataPs: 1150, timedHz: 0.8e9 }, 1250, false, false],
    ['miss hold, so the skew is taken away', { skewPs: 200 }, 1000, true, true],
    ['have no skew before there is a clock tree', { skewPs: 200, clocks: 'ideal' }, 1000, true, false],
    [
      'meet hold if the hold time is negative enough',
      { skewPs: 200, checks: { second: '(HOLD D (posedge CK) (-60)) (SETUP D (posedge CK) (90))' } },
      1000,
      false,
      false,
    ],
  ])('%s', async (_, options, periodPs, idealClock, fails) => {
    const { summary, cells } = await pipeline(options);
    expect(summary.timed).toEqual({ periodPs, idealClock });
    expect(summary.wrong).toEqual(fails ? expect.stringMatching(/^y is wrong in cycle \d$/) : undefined);
    // Energy per cycle is stated at the target clock, whichever clock was played.
    expect(perCycleFj(cells.data.internalW)).toBeCloseTo(0.5, 4);
  });

  test('that work at no clock have the power without delays', async () => {
    const { summary, cells } = await pipeline({ dataPs: 20_000 });
    expect([summary.timed, cells.data.glitchW]).toEqual([undefined, null]);
    expect(summary.wrong).toMatch(/y is wrong/);
  });
});
