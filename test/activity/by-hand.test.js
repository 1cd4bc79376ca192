// A flip-flop, a latch and a clock gate of each technology, against sums of their Liberty tables worked by hand.
//
// The input is 1, 1, 0, 0 over four cycles, so the clock meets each pair of input and state once on each edge. The
// slew and the loads are the second points of the tables' axes, so every term is an entry as the file has it.
import { describe, expect, test } from 'vitest';
import { loadTechnology } from '../../flow/tech/load.js';
import { cyclesOf, powerOf } from './bench.js';
import { firstFlavour } from './support.js';

const sum = (...terms) => terms.reduce((total, term) => total + term, 0);

// Each row is a pin's terms: the clock's rises, its falls, the input's edges, and the output's.
// biome-ignore format: it reads as a table
const WORKED = {
  nangate45: {
    slewNs: 0.00472397, unitFj: 1,
    // The conditions name both Q and QN. A rise that changes Q is all in the outputs' tables.
    flop: ['DFF_X1', { CK: 'clk', D: 'a', Q: 'y', QN: 'n' }, { y: 1.89781, n: 1.88351 }, sum(
      2.424683, 0, 2.610493, 0,
      7.50466, 4.236623, 7.54583, 4.465589,
      -0.632808, 0.65743,
      4.337047, 4.039375, 4.043382, 4.346172)],
    latch: ['DLH_X1', { G: 'clk', D: 'a', Q: 'y' }, { y: 1.89304 }, sum(
      2.284466, 2.130898,
      2 * 2.998058, 2 * 3.044719,
      -0.471692, 0.488917,
      4.954155, 5.165502)],
    gate: ['CLKGATE_X1', { CK: 'clk', E: 'a', GCK: 'y' }, { y: 1.89781 }, sum(
      2 * 1.279196,
      6.27053, 3.544106,
      -0.409721, 0.488258,
      2 * 3.273142, 5.237895, 5.848803)],
  },
  asap7: {
    slewNs: 0.01, unitFj: 1,
    // Every edge has a table for VDD and one for VSS.
    flop: ['DFFHQNx1_ASAP7_75t_R', { CLK: 'clk', D: 'a', QN: 'y' }, { y: 1.44 }, sum(
      0.240689, 0.351182, 0.244568, 0.350038,
      0.491853, 0.391091, 0.352357, 0.246948, 0.570405, 0.445141, 0.358826, 0.248384,
      -0.0402949, 0.0706168, 0.0451066, -0.0658171,
      0.507167, 0.617981, 0.483766, 0.589029)],
    latch: ['DHLx1_ASAP7_75t_R', { CLK: 'clk', D: 'a', Q: 'y' }, { y: 1.44 }, sum(
      0.183458, 0.300647, 0.169395, 0.291779,
      2 * (0.281318 + 0.164038), 2 * (0.293339 + 0.170331),
      -0.0379428, 0.0701908, 0.0428262, -0.0652105,
      0.432032, 0.559318, 0.473417, 0.576223)],
    gate: ['ICGx1_ASAP7_75t_R', { CLK: 'clk', ENA: 'a', SE: "1'b0", GCLK: 'y' }, { y: 1.44 }, sum(
      2 * (-0.143751 + 0.257949),
      0.653937, 0.181709, 0.315551, -0.0870578,
      0.0218403, 0.141976, 0.176118, 0.0558468,
      0.545728, 0.00971152, 0.755299, 0.302775)],
  },
  sky130hd: {
    slewNs: 0.0230506, unitFj: 1000,
    // No table has a condition.
    flop: ['sky130_fd_sc_hd__dfxtp_1', { CLK: 'clk', D: 'a', Q: 'y' }, { y: 1.310449 }, sum(
      4 * 0.0176956, 4 * 0.0226016, -0.0004952, 0.0054188, 0.0192938, 0.0180948)],
    latch: ['sky130_fd_sc_hd__dlxtp_1', { GATE: 'clk', D: 'a', Q: 'y' }, { y: 1.30797 }, sum(
      4 * 0.0098677, 4 * 0.017123, 0.0023809, 0.0079551, 0.0204045, 0.0173058)],
    gate: ['sky130_fd_sc_hd__dlclkp_1', { CLK: 'clk', GATE: 'a', GCLK: 'y' }, { y: 1.29781 }, sum(
      4 * 0.0062238, 4 * 0.0199046, 0.0131189, 0.0214346, 2 * 0.0134393, 2 * 0.005843)],
  },
  'ihp-sg13g2': {
    slewNs: 0.0966, unitFj: 1000,
    // The reset is tied high, and conditions cover every state, so the default groups add nothing.
    flop: ['sg13g2_dfrbpq_1', { CLK: 'clk', D: 'a', RESET_B: "1'b1", Q: 'y' }, { y: 23.4 }, sum(
      0.01045, 0, 0.0106605, 0,
      0.0203175, 0.020736, 0.0353217, 0.0103607,
      0.001424, 0.00100228,
      0.0251242, 0.0261104)],
    // Here the default groups stand in for the states that no condition covers.
    latch: ['sg13g2_dlhq_1', { GATE: 'clk', D: 'a', Q: 'y' }, { y: 23.4 }, sum(
      4 * 0.00804969, 4 * 0.0148754, 0.00348785, 0.00355469, 0.0126592, 0.0139852)],
    gate: ['sg13g2_lgcp_1', { CLK: 'clk', GATE: 'a', GCLK: 'y' }, { y: 23.4 }, sum(
      4 * 0.00702468, 4 * 0.00843733, 0.0199628, 0.0260829, 2 * 0.00880432, 2 * 0.00546297)],
  },
};

for (const [name, { slewNs, unitFj, ...kinds }] of Object.entries(WORKED)) {
  describe.skipIf(name !== 'nangate45' && !process.env.OPSC_PDK_MIRROR)(name, () => {
    test.each(Object.entries(kinds))('%s', async (kind, [cell, pins, loadsFf, energy]) => {
      const all = firstFlavour(await loadTechnology(name));
      const libs = all.length > 1 ? all.filter((file) => file.includes('_SEQ_')) : all;
      // A latch's input changes while it is closed.
      const script = cyclesOf([1, 1, 0, 0], kind === 'latch' ? 0 : 1);
      const { cells } = await powerOf(libs, { u: [cell, pins] }, script, { slewNs, loadsFf, voltageV: 2 });
      const inFourCyclesFj = (watts) => watts * 4e6;
      expect(inFourCyclesFj(cells.u.internalW) / (energy * unitFj)).toBeCloseTo(1, 5);
      const edges = kind === 'gate' ? 4 : 2;
      expect(inFourCyclesFj(cells.u.switchingW)).toBeCloseTo((edges * sum(...Object.values(loadsFf)) * 2 ** 2) / 2, 4);
    });
  });
}
