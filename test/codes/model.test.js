import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bitReverse } from '../../rtl/code/code.js';
import { noiseSigma, quantise } from '../../rtl/model/channel.js';
import { decodeFrame } from '../../rtl/model/decoder.js';
import { encode, encodeSystematic } from '../../rtl/model/encoder.js';
import { FastLink, LANES } from '../../rtl/model/fast-link.js';
import { frameWords, packHex, portFrames } from '../../rtl/model/frames.js';
import { cutMagnitude, fromWord, llrValue, maxMagnitude, minSumG } from '../../rtl/model/llr.js';
import { normalTail } from '../../rtl/model/normal.js';
import { Random } from '../../rtl/model/random.js';
import { anyPlan, plan, range, SEEDED } from './support.js';

/** Five-bit words from signed numbers. */
const words = (...values) => values.map((v) => (v < 0 || Object.is(v, -0) ? 16 - v : v));
const lane = (values, index) => values.filter((_, i) => i % LANES === index);

/** x·G, from the definition of the Kronecker power: G[i][j] is 1 when the bits of j are among those of i. */
function transform(bits) {
  return range(bits.length).map((j) => bits.reduce((sum, bit, i) => ((i & j) === j ? sum ^ bit : sum), 0));
}

function expectCodeword(code, word) {
  const u = transform(word);
  expect(code.frozen.filter((index) => u[index])).toEqual([]);
}

describe('the encoder', () => {
  test('gives a codeword that carries the payload, for any information set', () => {
    const property = fc.property(anyPlan(5), fc.integer(), ({ code }, seed) => {
      const payload = new Random(seed).words(code.k, 1);
      const word = encodeSystematic(code, payload);
      expectCodeword(code, word);
      expect(code.information.map((position) => word[position])).toEqual([...payload]);
    });
    fc.assert(property, { ...SEEDED, numRuns: 60 });
  });

  test('is right for information set {0, 1, 3}, where two passes of the transform fail', () => {
    const { code } = plan({ n: 4, k: 3, frozen: [2] });
    const twoPass = transform(transform([0, 0, 0, 1]).with(2, 0));
    expect(twoPass).toEqual([1, 0, 1, 1]);
    expect([...encodeSystematic(code, [0, 0, 1])]).toEqual([0, 0, 1, 1]);
  });
});

describe('the bit-true model', () => {
  test.each(['natural', 'bit-reversed'])('gives u for a non-systematic code in %s order', (inputOrder) => {
    const property = fc.property(anyPlan(6), fc.integer(), (systematic, seed) => {
      const decoder = { ...systematic, systematic: false, inputOrder };
      const { n, k, information } = decoder.code;
      const payload = new Random(seed).words(k, 1);
      const x = transform(range(n).map((index) => payload[information.indexOf(index)] ?? 0));
      const sent = x.map((_, index) => x[inputOrder === 'natural' ? index : bitReverse(index, n)]);
      expect([...encode(decoder, payload)]).toEqual(sent);
      expect(
        decodeFrame(
          decoder,
          sent.map((bit) => quantise(1 - 2 * bit, decoder.root.bits)),
        ),
      ).toEqual(payload);
    });
    fc.assert(property, { ...SEEDED, numRuns: 20 });
  });

  test('undoes the encoder when there is no noise', () => {
    const property = fc.property(anyPlan(7), fc.integer(), (decoder, seed) => {
      const payload = new Random(seed).words(decoder.code.k, 1);
      const sent = encodeSystematic(decoder.code, payload);
      const received = sent.map((bit) => quantise(1 - 2 * bit, decoder.root.bits));
      expect(decodeFrame(decoder, received)).toEqual(payload);
    });
    fc.assert(property, { ...SEEDED, numRuns: 60 });
  });

  test.each([2, 4, 8, 16])('never wraps at full scale, for N = %d and K = 1, N - 1 and N at every width', (n) => {
    for (const k of [1, n - 1, n]) {
      for (let llrBits = 2; llrBits <= 8; llrBits++) {
        for (const shortcuts of [true, false]) {
          const decoder = plan({ n, k, llrBits, shortcuts });
          const payload = new Random(n, k).words(k, 1).with(0, 1);
          const received = encodeSystematic(decoder.code, payload).map(
            (b) => (b << (llrBits - 1)) | maxMagnitude(llrBits),
          );
          expect(decodeFrame(decoder, received)).toEqual(payload);
        }
      }
    }
  });

  test('settles ties and zeros as documented', () => {
    const decode = (k, ...values) => decodeFrame(plan({ n: 4, k }), words(...values)).join('');
    expect(decode(4, 0, -0, 3, -3)).toBe('0101');
    expect(decode(3, 5, 2, -2, 2)).toBe('110');
    expect(decode(3, 5, -2, 2, 2)).toBe('000');
    expect(decode(1, -3, 1, 1, 1)).toBe('0');
    expect(decode(1, -0, -0, -0, -0)).toBe('0');
    expect(decode(1, -15, -15, 15, 14)).toBe('1');
    expect(minSumG({ sign: 0, magnitude: 3 }, { sign: 1, magnitude: 3 }, 0)).toEqual({ sign: 1, magnitude: 0 });
  });

  test('cuts by rounding half up and saturating, or by thresholds', () => {
    const cuts = (cut) => [0, 1, 2, 3, 4, 7, 13, 30].map((magnitude) => cutMagnitude(magnitude, cut));
    expect(cuts({ bits: 4, drop: 1 })).toEqual([0, 1, 1, 2, 2, 4, 7, 7]);
    expect(cuts({ bits: 3, drop: 0, thresholds: [2, 4, 7] })).toEqual([0, 0, 1, 1, 2, 3, 3, 3]);
  });

  test('refuses a frame that does not fit', () => {
    const decoder = plan({ n: 2, k: 1 });
    expect(() => decodeFrame(decoder, [1])).toThrow(/has 2 LLRs/);
    for (const word of [32, -1, 0.5]) expect(() => decodeFrame(decoder, [1, word])).toThrow(/not a word of 5 bits/);
  });
});

describe('the fast path', () => {
  function expectEqualToModel(decoder, count) {
    const link = new FastLink(decoder, 'fixed');
    const frames = frameWords(decoder, 'verify', count);
    for (let first = 0; first < count; first += LANES) {
      const group = frames.slice(first, first + LANES);
      link.llrs.set(
        link.llrs.map((_, i) => llrValue(fromWord(group[i % LANES][Math.floor(i / LANES)], decoder.root.bits))),
      );
      link.decode();
      const fast = range(LANES).map((l) =>
        decoder.code.information.map((i) => link.decided[LANES * i + l] >>> 31).join(''),
      );
      expect(fast).toEqual(group.map((frame) => decodeFrame(decoder, frame).join('')));
    }
  }

  test('equals the model for random codes and widths', () => {
    const property = fc.property(anyPlan(7), (decoder) => expectEqualToModel(decoder, 32));
    fc.assert(property, { ...SEEDED, numRuns: 60 });
  });

  test.each(['uniform', 'paper', 'search'])('equals the model at full size, with %s widths', (quantisation) => {
    expectEqualToModel(plan({ quantisation }), 200);
  });

  test('sends codewords, quantises as the model does, and counts wrong payload bits', () => {
    const decoder = plan({ n: 64, k: 40 });
    const [float, fixed] = ['float', 'fixed'].map((arithmetic) => {
      const link = new FastLink(decoder, arithmetic);
      const random = new Random(5);
      link.drawCodewords(random);
      link.transmit(7, 0.9, random);
      return link;
    });
    expect(words(...fixed.llrs)).toEqual([...float.llrs].map((sample) => quantise(sample, 5)));
    fixed.decode();
    const wrong = range(LANES).map((index) => {
      const sent = lane(fixed.sent, index).map((word) => (word >> 7) & 1);
      expectCodeword(decoder.code, sent);
      expect(sent).toContain(1);
      const payload = decodeFrame(decoder, words(...lane(fixed.llrs, index)));
      return decoder.code.information.filter((position, i) => sent[position] !== payload[i]).length;
    });
    expect(Math.max(...wrong)).toBeGreaterThan(0);
    expect([...fixed.wrongBits(7)]).toEqual(wrong);
  });
});

describe('the channel', () => {
  test('has the documented sign, scale and signal-to-noise ratio', () => {
    expect([1, -1, 0.0624, -0.01, 0.0625, 9].map((sample) => quantise(sample, 5))).toEqual(words(8, -8, 0, -0, 1, 15));
    expect(noiseSigma({ n: 2, k: 1 }, 0)).toBe(1);
    expect(noiseSigma({ n: 1024, k: 854 }, 4.277)).toBeCloseTo(0.4732, 4);
  });

  test("is what the manual's recipe makes of samples", () => {
    const page = fs.readFileSync(new URL('../../docs/decoder.md', import.meta.url), 'utf8');
    const inLlr = new Function(`${/```js\n([^`]*)```/.exec(page)[1]} return inLlr;`)();
    const samples = fc.array(
      fc.integer({ min: -384, max: 384 }).map((steps) => steps / 128),
      { minLength: 1 },
    );
    const property = fc.property(samples, fc.integer({ min: 2, max: 8 }), (values, q) => {
      expect(inLlr(values, q)).toBe(
        BigInt(
          `0x${packHex(
            values.map((y) => quantise(y, q)),
            q,
          )}`,
        ),
      );
    });
    fc.assert(property, SEEDED);
    expect(page).toContain('σ = √(N / (2·K·10^(Eb/N0 / 10)))');
    expect(noiseSigma({ n: 32, k: 26 }, 3)).toBe(Math.sqrt(32 / (2 * 26 * 10 ** (3 / 10))));
  });

  test('has normal noise, into both tails', () => {
    const noise = new Float32Array(8_000_000);
    new Random(1).gaussiansInto(noise);
    for (const x of [0, 0.1, 0.5, 1, 2, 3, 3.7, 4.2]) {
      const expected = noise.length * normalTail(x);
      for (const sign of [1, -1]) {
        let count = 0;
        for (let i = 0; i < noise.length; i++) if (sign * noise[i] > x) count++;
        expect(Math.abs(count - expected)).toBeLessThan(4 * Math.sqrt(expected));
      }
    }
  });

  // From Python's math.erfc.
  test.each([
    [-1, 0.8413447460685429],
    [2.49, 0.006387154764943176],
    [2.5, 0.006209665325776139],
    [10, 7.619853024160593e-24],
  ])('Q(%d) is %d', (x, tail) => {
    expect(normalTail(x) / tail).toBeCloseTo(1, 11);
  });
});

describe('port frames', () => {
  test('put element 0 in the lowest bits', () => {
    expect(packHex([1, 0, 31], 5)).toBe('7c01');
    expect(packHex([1, 0, 0, 0, 0], 1)).toBe('01');
  });

  test('for verification hold zeros of both signs and both full scales, and repeat', () => {
    const decoder = plan({ n: 4, k: 3 });
    const frames = portFrames(decoder, 'verify', 20);
    expect(frames.inputs.slice(0, 4)).toEqual(['00000', '84210', '7bdef', 'fffff']);
    expect(portFrames(decoder, 'verify', 20)).toEqual(frames);
  });

  test('for power come in equal shares from 0 to 9 dB', () => {
    const decoder = plan();
    const frames = frameWords(decoder, 'power', 200);
    for (const ebn0Db of range(10)) {
      const share = frames.slice(20 * ebn0Db, 20 * ebn0Db + 20).flatMap((frame) => [...frame]);
      const sigma = noiseSigma(decoder.code, ebn0Db);
      // A magnitude of 6 to 10 means a sample within 2.5/8 of +1 or of -1.
      const expected = 1 - 2 * normalTail(0.3125 / sigma) + normalTail(1.6875 / sigma) - normalTail(2.3125 / sigma);
      const near = share.filter((word) => Math.abs((word & 15) - 8) <= 2).length;
      expect(Math.abs(near / share.length - expected)).toBeLessThan(0.012);
    }
  });
});
