import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { buildModel, MODEL_PROGRAM, verilatorTools } from '../../flow/activity/verilator.js';
import { configuredCode } from '../../flow/design/code.js';
import { BUS_WIDTHS, openBus } from '../../flow/fpga/bus.js';
import { configuredPlatform } from '../../flow/fpga/platform.js';
import { planDecoder } from '../../rtl/code/plan.js';
import { quantise } from '../../rtl/model/channel.js';
import { encodeSystematic } from '../../rtl/model/encoder.js';
import { normalTail } from '../../rtl/model/normal.js';
import { encoderPasses } from '../../rtl/platform/encoder.js';
import { COMMANDS, REGISTERS } from '../../rtl/platform/registers.js';
import { configWith, contextIn } from '../activity/support.js';

const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'opsc-test-'));
const program = path.join(dir, MODEL_PROGRAM);
const config = configWith({ design: { n: 8, k: 5 } });
// Two passes of the transform do not encode this set.
const plan = planDecoder({ ...configuredCode(config).options, frozen: [2, 4, 6] });
let platform;

beforeAll(async () => {
  platform = await configuredPlatform(config, plan);
  const bench = `\`define K 5\n${fs.readFileSync(new URL('bench.v', import.meta.url), 'utf8')}`;
  const sources = { ...platform.sources, 'bench.v': bench };
  for (const [name, text] of Object.entries(sources)) fs.writeFileSync(path.join(dir, name), text);
  const ports = {
    ...BUS_WIDTHS,
    noise: 136,
    llrs: 40,
    codeword: 8,
    payload: 5,
    uniform: 54,
    normals: 544,
    received: 18,
    demapped: 56,
  };
  await buildModel(
    await verilatorTools({}),
    { files: Object.keys(sources), top: 'bench', clockPort: 'clk', ports },
    contextIn(dir),
  );
});
afterAll(() => fs.rmSync(dir, { recursive: true }));

const range = (count) => Array.from({ length: count }, (_, i) => i);

/** What the script prints, each value as a string of bits. */
async function play(script) {
  const { stdout } = await execa(program, { input: `${script.join('\n')}\n` });
  return stdout.match(/(?<=^value: ).*/gm);
}

function fields(bits, width) {
  return range(bits.length / width).map((i) => Number.parseInt(bits.substr(bits.length - (i + 1) * width, width), 2));
}

/** A two's complement word with 14 fraction bits, which stands for the middle of its step. */
function sample(word, width) {
  return (((word << (32 - width)) >> (32 - width)) + 0.5) / 2 ** 14;
}

describe('the Gaussian converter, over every input that differs', () => {
  const outcomes = [];
  const tail = (x) => outcomes.reduce((sum, { value, chance }) => sum + (value > x ? chance : 0), 0);
  const moment = (power) => outcomes.reduce((sum, { value, chance }) => sum + chance * value ** power, 0);

  beforeAll(async () => {
    const inputs = range(41).flatMap((zeros) => range(256).map((i) => ({ zeros, low: 32 * i })));
    // What follows the first one must not matter.
    const run = ({ zeros, low }) => ((1n << 39n) | ((BigInt(low) * 0x9e3779b97fn) % (1n << 39n))) >> BigInt(zeros);
    const script = inputs.flatMap((input) => [
      `set uniform ${((run(input) << 13n) | BigInt(input.low)).toString(16)}`,
      'run 1',
      'print normals',
    ]);
    const printed = (await play([...script, ...range(3).flatMap(() => ['run 1', 'print normals'])])).slice(3);
    inputs.forEach(({ zeros }, i) => {
      const chance = 2 ** -Math.min(zeros + 1, 40) / 8192;
      for (const word of fields(printed[i], 17)) outcomes.push({ value: word / 2 ** 13, chance });
    });
  });

  test('has the moments of the normal distribution', () => {
    expect(moment(0)).toBeCloseTo(1, 9);
    expect(Math.abs(moment(2) - 1)).toBeLessThan(1e-4);
    expect(Math.abs(moment(4) - 3)).toBeLessThan(1e-3);
  });

  test('has tails within 0.2% of the true ones up to 7σ', () => {
    for (const step of range(71)) {
      const x = step / 10 + 2 ** -14;
      expect(Math.abs(tail(x) / (2 * normalTail(x)) - 1), `${x}σ`).toBeLessThan(0.002);
    }
  });
});

describe('a running platform', () => {
  const SIGMA = 0.625;
  const CYCLES = 30_000;
  const write = (name, value) => [
    `set address ${REGISTERS[name].address.toString(16)}`,
    `set write_data ${value.toString(16)}`,
    'run 1',
  ];
  let lanes;
  let frames;

  beforeAll(async () => {
    const start = ['run 2', 'set rst_n 1', 'set write 1', ...write('sigma', SIGMA * 2 ** 16), ...write('seed', 0)];
    const ports = ['noise', 'llrs', 'codeword', 'payload'];
    const watch = range(CYCLES).flatMap(() => ['run 1', ...ports.map((port) => `print ${port}`)]);
    const printed = await play([...start, ...write('command', COMMANDS.start), 'set write 0', 'run 140', ...watch]);
    frames = range(CYCLES).map((t) => ({
      noise: fields(printed[4 * t], 17).map((word) => sample(word, 17)),
      llrs: fields(printed[4 * t + 1], 5),
      codeword: fields(printed[4 * t + 2], 1),
      payload: fields(printed[4 * t + 3], 1),
    }));
    lanes = range(8).map((lane) => frames.map(({ noise }) => noise[lane] / SIGMA));
  });

  /** The mean of a[t] × b[t + lag], in standard errors of that of two independent series of variance 1. */
  function correlation(a, b, lag) {
    let sum = 0;
    for (let t = 0; t + lag < CYCLES; t++) sum += a[t] * b[t + lag];
    return Math.abs(sum) / Math.sqrt(CYCLES - lag);
  }

  const centredSquares = (lane) => lane.map((x) => (x * x - 1) / Math.SQRT2);

  test('each lane has no mean and the variance that was set', () => {
    const ones = new Array(CYCLES).fill(1);
    for (const lane of lanes) {
      expect(correlation(lane, ones, 0)).toBeLessThan(4);
      expect(correlation(centredSquares(lane), ones, 0)).toBeLessThan(4);
    }
  });

  test('lanes are independent of each other, of their own past and of the data, in value and in size', () => {
    const data = range(5).map((bit) => frames.map(({ payload }) => 1 - 2 * payload[bit]));
    const sources = [...lanes.map((lane) => [lane, centredSquares(lane)]), ...data.map((bits) => [bits])];
    const between = (one, other, lag) => one.flatMap((a) => other.map((b) => correlation(a, b, lag)));
    const scores = range(4).flatMap((lag) =>
      sources.flatMap((one) =>
        sources.flatMap((other) => (one === other && lag === 0 ? [] : between(one, other, lag))),
      ),
    );
    expect(Math.max(...scores)).toBeLessThan(4.7);
  });

  test('payloads are encoded, sent and quantised as in the model', () => {
    expect(platform.encoderPasses).toBe(4);
    for (let t = 0; t < 2000; t++) {
      const { payload, codeword, noise } = frames[t];
      expect(frames[t + 4].codeword).toEqual([...encodeSystematic(plan.code, payload)]);
      expect(frames[t + 2].llrs).toEqual(codeword.map((bit, lane) => quantise(1 - 2 * bit + noise[lane], 5)));
    }
  });
});

test("the demapper is the model's quantiser at every width", async () => {
  const words = range(2 ** 11).map((i) => (i << 7) | (i % 128));
  const printed = await play(words.flatMap((word) => [`set received ${word.toString(16)}`, 'run 1', 'print demapped']));
  expect(printed.map((bits) => fields(bits, 8))).toEqual(
    words.map((word) => range(7).map((i) => quantise(sample(word, 18), i + 2))),
  );
});

test('the counters stop exactly at either limit or on command, and a start repeats a measurement', async () => {
  const bus = openBus(program);
  const measure = async (settings, command = 0) => {
    for (const [name, value] of Object.entries(settings)) bus.write(name, value);
    bus.write('command', COMMANDS.start);
    bus.run(3000);
    bus.write('command', command);
    bus.write('command', COMMANDS.snapshot);
    const counts = {};
    for (const name of ['busy', 'frames', 'frame_errors', 'bit_errors', 'squared_errors'])
      counts[name] = await bus.read(name);
    return counts;
  };
  expect([await bus.read('version'), await bus.read('code')]).toEqual([1, (8 << 16) | 5]);
  const clean = await measure({ sigma: 0, seed: 1, frame_limit: 1000, error_limit: 50 });
  expect(clean).toEqual({ busy: 0, frames: 1000, frame_errors: 0, bit_errors: 0, squared_errors: 0 });

  const noisy = await measure({ sigma: 2 ** 16, frame_limit: 2 ** 32 + 1 });
  expect(noisy).toMatchObject({ busy: 0, frame_errors: 50 });
  expect(noisy.bit_errors).toBeGreaterThan(50);
  expect(noisy.squared_errors).toBeGreaterThan(noisy.bit_errors ** 2 / 50);
  expect(await measure({ seed: 2 })).not.toEqual(noisy);
  expect(await measure({ error_limit: 2 ** 32 - 1 })).toMatchObject({ busy: 1 });
  expect(await measure({ seed: 1, error_limit: 50 })).toEqual(noisy);
  expect(await measure({ sigma: 0 }, COMMANDS.stop)).toMatchObject({ busy: 0, frame_errors: 0 });
  await bus.close();
});

test('the encoder has enough passes for any set, and two for a constructed code', () => {
  const passesOf = (code, passes, payload) => {
    const word = new Array(code.n).fill(0);
    for (const [bit, position] of code.information.entries()) word[position] = payload[bit];
    for (let pass = 0; pass < passes; pass++) {
      if (pass > 0) for (const position of code.frozen) word[position] = 0;
      word.splice(0, code.n, ...word.map((_, i) => word.reduce((sum, bit, j) => ((i & j) === i ? sum ^ bit : sum), 0)));
    }
    return word;
  };
  const anySet = fc.subarray(range(32), { maxLength: 31 });
  const property = fc.property(anySet, fc.array(fc.nat(1), { minLength: 32, maxLength: 32 }), (frozen, payload) => {
    const code = { n: 32, k: 32 - frozen.length, frozen, information: range(32).filter((i) => !frozen.includes(i)) };
    expect(passesOf(code, encoderPasses(code), payload)).toEqual([...encodeSystematic(code, payload)]);
  });
  fc.assert(property, { seed: 1 });
  expect(encoderPasses(planDecoder({ ...configuredCode(config).options, n: 1024, k: 854 }).code)).toBe(2);
});
