import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseEbn0Range } from '../../flow/ber/ebn0-range.js';
import { boundPoint, simulatedPoint, wilsonInterval, withLoss } from '../../flow/ber/points.js';
import { batchSimulator } from '../../rtl/model/monte-carlo.js';
import { cli, cliJson, scratch } from '../support/cli.js';
import { plan, range } from './support.js';

const ber = (args, cwd = scratch()) => cliJson(['ber', ...args.split(' ')], { cwd });

describe('a range of Eb/N0', () => {
  test.each([
    ['3:0.5:5', [3, 3.5, 4, 4.5, 5]],
    ['0:0.1:0.3', [0, 0.1, 0.2, 0.3]],
    ['-1:1', [-1, 0, 1]],
    ['6 dB, 3:1:4,4', [3, 4, 6]],
  ])('%s is read', (text, values) => {
    expect(parseEbn0Range(text)).toEqual(values);
  });

  test.each([
    ['5:0.5:3', /below its start/],
    ['3:0:5', /must be above zero/],
    ['3:0,5:5', /decimals with a point/],
    ['3:5:0.5', /START:STEP:END/],
    ['0:0.000000001:9', /the limit is 1000/],
    ['400', /outside -20 to 30 dB/],
    ['four', /"four" is not a number/],
    ['', /not a number/],
  ])('%j is refused', (text, message) => {
    expect(() => parseEbn0Range(text)).toThrow(message);
  });
});

describe('a point', () => {
  test("has Wilson's interval", () => {
    expect(wilsonInterval(10, 100).map((end) => end.toFixed(4))).toEqual(['0.0552', '0.1744']);
    expect(wilsonInterval(0, 1000).map((end) => end.toFixed(5))).toEqual(['0.00000', '0.00383']);
  });

  test('has intervals that hold the true rates about 95 times in 100', () => {
    const decoder = plan({ n: 64, k: 53 });
    const simulate = batchSimulator(decoder, 'fixed');
    const point = (seed, frames) => simulatedPoint(3, simulate({ seed, ebn0Db: 3, index: 0, frames }), 53);
    const truth = point(999, 400_000);
    const points = range(400).map((seed) => point(seed, 500));
    for (const rate of ['fer', 'ber']) {
      const held = points.filter((p) => p[`${rate}Low`] <= truth[rate] && truth[rate] <= p[`${rate}High`]).length;
      expect(held).toBeGreaterThan(0.91 * 400);
      expect(held).toBeLessThan(0.99 * 400);
    }
  });

  test("has the paper's coding gain, 13.93 - 7.72 dB, at a BER of 1e-12", () => {
    expect(boundPoint(7.72, 1e-12).codingGainDb).toBeCloseTo(6.21, 2);
  });

  test('has a loss only where the reference reaches its rate', () => {
    const reference = [boundPoint(4, 1e-2), boundPoint(5, 1e-4)];
    const losses = [1e-3, 1e-1, 1e-5, 0].map((fer) => withLoss(boundPoint(4.7, fer), reference).lossDb);
    expect(losses).toEqual([expect.closeTo(0.2, 9), null, null, null]);
  });
});

describe('ber', () => {
  test('gives one result for a seed on any number of threads, and stops after enough errors', async () => {
    const run = async (extra) =>
      (await ber(`--design opsc-256 --ebn0 3,5,9 --frames 50001 --errors 100 ${extra}`)).json;
    const result = await run('--threads 1');
    expect(await run('--threads 3')).toEqual(result);
    expect((await run('--threads 1 --seed 2')).points[0].bitErrors).not.toBe(result.points[0].bitErrors);
    const [noisy, middle, clean] = result.points;
    expect(noisy.frames).toBeLessThan(middle.frames);
    expect(middle.frameErrors).toBeGreaterThanOrEqual(100);
    expect(middle.frames).toBeLessThan(50_001);
    expect(clean).toMatchObject({ ebn0Db: 9, frames: 50_001, fer: 0, ber: 0, codingGainDb: null });
    expect(clean.ferHigh).toBeGreaterThan(0);
  });

  test('reports losses, and writes CSV and a plot', async () => {
    const cwd = scratch();
    const { json } = await ber(
      '--design opsc-128 --set design.architecture=paper --ebn0 4,4.5 --errors 1000 --losses --csv o/a.csv --plot o/a.svg',
      cwd,
    );
    expect([json, ...json.references].map((curve) => curve.widths)).toEqual(['paper', 'float', 'uniform']);
    const [adaptive, uniform] = [json, json.references[1]].map((curve) => curve.points[0].lossDb);
    expect(uniform).toBeGreaterThan(0);
    expect(adaptive).toBeGreaterThan(uniform);
    expect(adaptive).toBeLessThan(0.2);
    const [header, first, ...rest] = fs.readFileSync(path.join(cwd, 'o/a.csv'), 'utf8').trim().split('\n');
    expect(Number(first.split(',')[header.split(',').indexOf('fer')])).toBe(json.points[0].fer);
    expect(rest).toHaveLength(6);
    const svg = fs.readFileSync(path.join(cwd, 'o/a.svg'), 'utf8');
    expect(svg).toContain('BER, 5-bit uniform');
    expect(svg).not.toContain('NaN');
  });

  test('labels the bound as one, and reaches 1e-13', async () => {
    const args = '--design opsc-1024 --engine bound --ebn0 8.5';
    const { json } = await ber(args);
    expect(json).toMatchObject({ isBound: true, seed: null, points: [{ frames: null, ferLow: null }] });
    expect(json.points[0].fer).toBeLessThan(1e-13);
    expect((await cli(['ber', ...args.split(' ')], { cwd: scratch() })).stdout).toMatch(/upper bound.*at most/s);
  });

  test('keeps the finished points when it is interrupted', async () => {
    const cwd = scratch();
    const running = cli('ber --ebn0 0,20 --frames 1e15 --errors 1 --threads 1 --csv a.csv --json'.split(' '), { cwd });
    for await (const line of running.iterable({ from: 'stderr' }))
      if (line.includes('at 20 dB')) running.kill('SIGINT');
    const { exitCode, stdout } = await running;
    expect(exitCode).toBe(130);
    expect(JSON.parse(stdout)).toMatchObject({ interrupted: true, points: [{ ebn0Db: 0 }] });
    expect(fs.readFileSync(path.join(cwd, 'a.csv'), 'utf8').trim().split('\n')).toHaveLength(2);
  });

  test.each([
    ['--frames 0', /--frames.*at least 1/],
    ['--ebn0 5:1:3', /below its start/],
    ['--plot a.png', /must end in .svg/],
    ['--csv .', /not a file/],
    ['--csv file/a.csv', /not a folder/],
  ])('refuses %s', async (args, message) => {
    const { exitCode, json } = await ber(args, scratch({ file: '' }));
    expect([exitCode, json.error.message]).toEqual([2, expect.stringMatching(message)]);
  });
});
