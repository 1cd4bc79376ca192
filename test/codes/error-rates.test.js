import { describe, expect, test } from 'vitest';
import { nrFrozen } from '../../rtl/code/nr-sequence.js';
import { boundCurve, ferBound, floatFerBound, inputDensity } from '../../rtl/model/bound.js';
import { noiseSigma } from '../../rtl/model/channel.js';
import { decodeFrame } from '../../rtl/model/decoder.js';
import { errorSum } from '../../rtl/model/density.js';
import { encodeSystematic } from '../../rtl/model/encoder.js';
import { batchSimulator } from '../../rtl/model/monte-carlo.js';
import { PAPER, plan, range } from './support.js';

function simulate(decoder, arithmetic, ebn0Db, frames) {
  const counts = batchSimulator(decoder, arithmetic)({ seed: 1, ebn0Db, index: 0, frames });
  return { ...counts, fer: counts.frameErrors / frames, ber: counts.bitErrors / (frames * decoder.code.k) };
}

/** Within 3.5 standard deviations, for two rates that rest on these numbers of independent errors. */
function expectSameRate(rate, errors, expected, expectedErrors) {
  expect(Math.abs(Math.log(rate / expected))).toBeLessThan(3.5 * Math.sqrt(1 / errors + 1 / expectedErrors));
}

function expectPublished(decoder, { ebn0Db, fer, ber, errors }) {
  const ours = simulate(decoder, 'float', ebn0Db, Math.round(400 / fer));
  expectSameRate(ours.fer, ours.frameErrors, fer, errors);
  const bursts = ours.bitErrors ** 2 / ours.squaredBitErrors;
  expectSameRate(ours.ber, bursts, ber, (bursts * errors) / ours.frameErrors);
}

// From github.com/aff3ct/error_rate_references at 021a9e0, POLAR/AWGN/BPSK/SC: Polar_N128_K96_SC_SYS_p32.txt,
// Polar_N128_K96_SC_NO_SYS_p32.txt, Polar_N2048_K1723_SC_GA_intra_p32.txt and
// Polar_N1024_K512_SC_5G_intra_p32.txt.
describe("floating point agrees with AFF3CT's published curves", () => {
  test.each([
    { n: 128, k: 96, ebn0Db: 2, fer: 4.62e-1, ber: 3.86e-2, errors: 512 },
    { n: 128, k: 96, ebn0Db: 4, fer: 1.89e-2, ber: 1.19e-3, errors: 500 },
    { n: 128, k: 96, ebn0Db: 5, fer: 1.17e-3, ber: 7.43e-5, errors: 500 },
    { n: 2048, k: 1723, ebn0Db: 3.5, fer: 1.7e-1, ber: 3.11e-3, errors: 509 },
    { n: 2048, k: 1723, ebn0Db: 4, fer: 1.99e-2, ber: 3.09e-4, errors: 502 },
  ])('($n,$k), constructed for $ebn0Db dB', ({ n, k, ...point }) => {
    expectPublished(plan({ n, k, designSigma: noiseSigma({ n, k }, point.ebn0Db) }), point);
  });

  test('(128,96), non-systematic, where a wrong frame has more wrong bits', () => {
    const size = { n: 128, k: 96 };
    const decoder = plan({ ...size, designSigma: noiseSigma(size, 4), systematic: false });
    expectPublished(decoder, { ebn0Db: 4, fer: 1.82e-2, ber: 4.26e-3, errors: 502 });
  });

  test('(1024,512) from the 5G sequence, and its bound where that is tight', () => {
    const decoder = plan({ n: 1024, k: 512, frozen: nrFrozen(1024, 512) });
    expectPublished(decoder, { ebn0Db: 2.5, fer: 1.57e-2, ber: 9.02e-4, errors: 501 });
    expectSameRate(floatFerBound(decoder.code, PAPER, 4), Number.POSITIVE_INFINITY, 1.94e-5, 500);
  });
});

// From a separate NumPy model of the (1024,854) decoder: 20,000 frames a point, and its own density evolution.
describe('the full-size decoder agrees with a separate model', () => {
  test.each([
    ['float', 'uniform', 2.7e-2, 2.7e-3],
    ['fixed', 'uniform', 3.1e-2, 3.3e-3],
    ['fixed', 'paper', 3.7e-2, 4.7e-3],
  ])('%s, %s widths, at 4 and 4.5 dB', (arithmetic, quantisation, ...rates) => {
    for (const [at, expected] of rates.entries()) {
      const ours = simulate(plan({ quantisation }), arithmetic, 4 + at / 2, 20_000 * (at + 1));
      expectSameRate(ours.fer, ours.frameErrors, expected, 20_000 * expected);
    }
  });

  test('in its bounds at 6 and 8 dB', () => {
    const uniform = plan({ quantisation: 'uniform' });
    const twoDigits = (bound) => [6, 8].map((ebn0Db) => Number(bound(ebn0Db).toPrecision(2)));
    expect(twoDigits((ebn0Db) => floatFerBound(uniform.code, PAPER, ebn0Db))).toEqual([1.1e-6, 2.1e-13]);
    expect(twoDigits((ebn0Db) => ferBound(uniform, ebn0Db))).toEqual([1.4e-6, 4.2e-13]);
  });

  test("and, with the paper's widths, lies just under its bounds of 3.3e-6 and 6.0e-12", () => {
    const ratios = [ferBound(plan(), 6) / 3.3e-6, ferBound(plan(), 8) / 6.0e-12];
    expect(Math.max(...ratios)).toBeLessThan(1);
    expect(Math.min(...ratios)).toBeGreaterThan(0.65);
  });
});

describe('the bound', () => {
  /** The true frame error rate, over every payload and every frame of words. */
  function enumerate(decoder, density) {
    const { code, root } = decoder;
    const magnitudes = 2 ** (root.bits - 1);
    const digits = (value, base, count) => range(count).map((i) => Math.floor(value / base ** i) % base);
    const payloads = range(2 ** code.k).map((value) => digits(value, 2, code.k));
    const sent = payloads.map((payload) => [payload.join(''), encodeSystematic(code, payload)]);
    let fer = 0;
    for (const value of range((2 * magnitudes) ** code.n)) {
      const frame = digits(value, 2 * magnitudes, code.n);
      const decoded = decodeFrame(decoder, frame).join('');
      for (const [payload, word] of sent) {
        const chance = (w, i) => (w >= magnitudes === (word[i] === 1) ? density.right : density.wrong)[w % magnitudes];
        if (decoded !== payload) fer += frame.reduce((product, w, i) => product * chance(w, i), 1);
      }
    }
    return fer / payloads.length;
  }

  // With a single leaf that can err the bound is exact, ties and signed zeros included.
  test.each([
    ['REP', { n: 4, k: 1, llrBits: 3 }],
    ['SPC', { n: 4, k: 3, llrBits: 3 }],
    ['R1', { n: 4, k: 4, llrBits: 2 }],
    ['G, a dropped bit and REP', { n: 4, k: 1, llrBits: 4, shortcutLimit: 2 }],
    ['G and R1', { n: 4, k: 2, llrBits: 3 }],
    ['F and G', { n: 4, k: 1, llrBits: 3, frozen: [0, 2, 3], shortcuts: false }],
    ['G and F', { n: 4, k: 1, llrBits: 3, frozen: [0, 1, 3], shortcuts: false }],
  ])('equals full enumeration through %s', (_, options) => {
    const decoder = plan(options);
    for (const ebn0Db of [0, 17]) {
      const density = inputDensity(decoder, ebn0Db);
      expect(errorSum(decoder.root, density) / enumerate(decoder, density)).toBeCloseTo(1, 9);
    }
  });

  test.each(['paper', 'search'])('lies just above simulation, with %s widths', (quantisation) => {
    const decoder = plan({ n: 128, k: 107, quantisation });
    const { fer, frameErrors } = simulate(decoder, 'fixed', 5.5, 400_000);
    const deviation = 1 / Math.sqrt(frameErrors);
    expect(ferBound(decoder, 5.5) / fer).toBeGreaterThan(1 - 3 * deviation);
    expect(ferBound(decoder, 5.5) / fer).toBeLessThan(1.1 + 3 * deviation);
  });

  test('still holds for a repetition too long to sum exactly', () => {
    const decoder = plan({ n: 1024, k: 1, shortcutLimit: 1024 });
    const ratio = ferBound(decoder, 4) / simulate(decoder, 'fixed', 4, 5000).fer;
    expect(ratio).toBeGreaterThan(1);
    expect(ratio).toBeLessThan(20);
  });

  test('gives a falling curve down to 1e-13', () => {
    const rates = boundCurve(plan()).map((point) => point.fer);
    expect(rates).toEqual(rates.toSorted((a, b) => b - a));
    expect([rates[0] < 1, rates.at(-2) > 1e-13, rates.at(-1) < 1e-13]).toEqual([true, true, true]);
  });
});

test.each([{ shortcuts: false }, { shortcutLimit: 4 }])('%j leaves the error rate as it is', (options) => {
  const [usual, changed] = [{}, options].map((change) => plan({ n: 256, k: 213, ...change }));
  const errors = (decoder, arithmetic) => simulate(decoder, arithmetic, 4, 20_000).frameErrors;
  expect(errors(changed, 'float')).toBe(errors(usual, 'float'));
  // In fixed point, saturation and ties differ.
  expect(Math.abs(errors(changed, 'fixed') / errors(usual, 'fixed') - 1)).toBeLessThan(0.05);
});
