import { describe, expect, test } from 'vitest';
import { parseNpy } from '../../rtl/code/npy.js';
import { transmit } from '../../rtl/model/channel.js';
import { inputWords, noiselessLlr } from '../../rtl/model/front-end.js';
import { llrFrames } from '../../rtl/model/llr-file.js';
import { Random } from '../../rtl/model/random.js';
import { cli, cliJson, scratch } from '../support/cli.js';
import { designFlags, expectClearErrors, npy, plan } from './support.js';

describe('an LLR file', () => {
  const decoder = plan({ n: 4, k: 3 });
  const parse = (content, meaning = { input: 'quantised' }, target = decoder) =>
    Array.from(
      llrFrames(typeof content === 'string' ? content : parseNpy(content, 'f.txt'), target.code, 'f.txt', () => {}),
      (frame) => [...inputWords(frame, target, meaning)],
    );

  test.each([
    '1 -2 -0 15\n0 3 -15 4\n',
    'LLRs at 3 dB\na;b;c;d\r\n+1;-2;-0;15;\r\n;;;;\r\n0;3;-15;4;',
    '1.000e+00\t\u22122.0\t-0.0\t1.5e1 # first\n"0","3","-15","4"',
    '[[1, -2, -0, 15],\n [0, 3, -15, 4]]',
    'llr\n1\n-2\n-0\n15\n0\n3\n-15\n4\n',
    'y = [1 -2 ...\n -0 15; 0 3 -15 4];',
    'const float y[2][4] = {{1.f, -2.f,\n -0.f, 15.f}, {0.f, 3.f, -15.f, 4.f}};',
  ])('is read from %j', (text) => {
    expect(parse(text)).toEqual([
      [1, 18, 16, 15],
      [0, 3, 31, 4],
    ]);
  });

  test.each([
    ['rows of doubles', npy('<f8', [2, 4], Float64Array.of(1, -2, -0, 15, 0, 3, -15, 4))],
    ["Fortran's order", npy('<f4', [2, 4], Float32Array.of(1, 0, -2, 3, -0, -15, 15, 4), true)],
    [
      'one run of big-endian half floats',
      npy('>f2', [8], Uint8Array.of(0x3c, 0, 0xc0, 0, 0x80, 0, 0x4b, 0x80, 0, 0, 0x42, 0, 0xcb, 0x80, 0x44, 0)),
    ],
  ])('is read from .npy with %s', (_, bytes) => {
    expect(parse(bytes)).toEqual(parse('1 -2 -0 15\n0 3 -15 4'));
  });

  test.each([
    [/shape is \(4, 2\). Make each frame a row/, npy('|i1', [4, 2], new Int8Array(8))],
    [/takes 8 bytes, but the file holds 7/, npy('|i1', [8], new Int8Array(7))],
    [/type is O/, npy('|O', [4], new Int8Array(4))],
    [/Save the real part/, npy('<c8', [4], new Float32Array(8))],
    [/at \[0, 1\] is not a number/, npy('<f4', [4], Float32Array.of(1, Number.NaN, 1, 1))],
    [/header is damaged/, npy('|i1', [4], new Int8Array(4)).subarray(0, 30)],
  ])('is refused as .npy with %s', (message, bytes) => {
    expect(() => parse(bytes)).toThrow(message);
  });

  test("of samples or LLRs is brought to the decoder's scale", () => {
    const halved = plan({ n: 4, k: 3, llrScale: 4 });
    expect(parse('0.93 -1.2 -0.04 2.5', { input: 'samples' })).toEqual([[7, 26, 16, 15]]);
    expect(parse('0.93 -1.2 -0.04 Inf', { input: 'samples', invert: true }, halved)).toEqual([[20, 5, 0, 31]]);
    expect(parse('8 -4 1 -Inf', { input: 'llrs', sigma: 0.5 })).toEqual([[8, 20, 1, 31]]);
  });

  test.each([0.3, 0.7, 1.5])('of LLRs tells its own σ of %d, whatever was shortened or punctured', (sigma) => {
    const llrs = transmit(new Uint8Array(8192), sigma, new Random(3)).map((y) => (2 * y) / sigma ** 2);
    llrs.fill(0, 0, 500).fill(Number.POSITIVE_INFINITY, 500, 1000).fill(1e6, 1000, 1100);
    expect(Math.abs(Math.sqrt(2 / noiselessLlr(llrs)) / sigma - 1)).toBeLessThan(0.03);
  });

  test.each([
    ['1\n2\n3\n4\n5\n', /has 4 LLRs, but there are 5 in all/],
    ['n/a\n2\n3\n4\n', /3 in all. Line 1 was skipped as a heading/],
    ['0,5;-1,2;0,9;1,1', /write decimals with a point/],
    ['[[1, 2, 3, 4],\n [1, nan, 3, 4]]', /f.txt:2: .* not "nan"/],
    ['[1 2 3 4]\n[5 6 x', /f.txt:2: /],
    ['1\n2\n3 4\n', /f.txt:3: the lines above have one value each/],
    ['[[1, 2], [3, 4], [5, 6], [7, 8]]', /a row of this array has 2/],
    ['1 2 3 4\n\n1 2 3\n', /f.txt:3: .* has 4 LLRs, but this line has 3/],
    ['1 2 3 4\n1 -16 3 4', /f.txt:2: the LLR in column 2 is -16, but 5 bits hold -15 to 15/],
    ['1 2 0.37 4', /f.txt:1: the LLR in column 3 is 0.37, .* give --input samples/],
    ['x y 3 4\n1 2 3 4', /f.txt:1: .* column 1 must be a number/],
    ['NaN NaN NaN NaN\n1 2 3 4', /f.txt:1: .* not "NaN"/],
    ['(1),(2),(3),4\n1,2,3,4', /f.txt:1: .* not "\(1\)"/],
    ['#DIV/0!,2,3,4\n1,2,3,4', /f.txt:1: .* not "#DIV\/0!"/],
    ['y0,y1,y3,y2\n1,2,3,4', /f.txt:1: column y2 follows y3/],
    ['1,,3,4', /f.txt:1: there is an empty cell/],
    ['1 2 3 4\nend of data here', /f.txt:2/],
    ['# nothing\n', /holds no frame/],
  ])('%j is refused', (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });

  test('meets damage with a clear error', () => {
    expectClearErrors('title\n1 -2 -0 15\n0,3,-15,4\n', parse);
  });
});

describe('decode', () => {
  const code = ['--set', 'design.n=8', '--set', 'design.k=4'];
  // The codewords 01010101 and 11111111, each with one weak wrong sign. The payload is at 3, 5, 6 and 7.
  const frames = '8 -8 8 2 8 -8 8 -8\r\n-8 -8 -8 -8 -8 -8 1 -8\r\n';

  test('prints payloads, from files in UTF-16 with a frozen set', async () => {
    const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
    const cwd = scratch({ 'llrs.csv': utf16(`My frames\r\n${frames}`), 'frozen.txt': utf16('0;1;2;4\r\n') });
    const { stdout, stderr } = await cli(['decode', 'llrs.csv', ...code, '--set', 'design.frozen=frozen.txt'], { cwd });
    expect(stdout).toBe('1101\n1111');
    expect(stderr).toMatch(/heading, up to line 1/);
  });

  test.each([
    ['a value a line', '-7\n-9\n-8\n-5\n-8\n-11\n-6\n-8\n', [], '1111'],
    ['samples', '-1.1 -0.8 0.2 -0.97 -1.3 -0.6 -1.02 -0.9', ['--input', 'samples'], '1111'],
    [
      'LLRs of the other sign',
      npy('<f4', [8], Float32Array.of(4.1, 6, -0.5, 3, 2.2, 7, 5, 4)),
      ['--input', 'llrs', '--invert'],
      '1111',
    ],
    // u = 00010011 gives x = 10100101.
    ['a non-systematic code', '-7 9 -8 6 8 -8 7 -9', designFlags('systematic=false'), '1011'],
    // u = 00000010 gives x = 10101010, which GNU Radio sends as 11110000.
    ['bit-reversed order', '-8 -8 -8 -8 8 8 8 8', designFlags('systematic=false inputOrder=bit-reversed'), '0010'],
  ])('takes %s', async (_, content, flags, payload) => {
    const { stdout } = await cli(['decode', 'y', ...code, ...flags], { cwd: scratch({ y: content }) });
    expect(stdout).toBe(payload);
  });

  test('gives JSON', async () => {
    const { json } = await cliJson(['decode', 'llrs.txt', ...code], { cwd: scratch({ 'llrs.txt': frames }) });
    expect(json).toEqual({ n: 8, k: 4, payloads: ['1101', '1111'] });
  });

  test('prints no payload when a later line is wrong', async () => {
    const result = await cli(['decode', 'llrs.txt', ...code], { cwd: scratch({ 'llrs.txt': `${frames}1 2 3\n` }) });
    expect(result).toMatchObject({ exitCode: 2, stdout: '', stderr: expect.stringContaining('llrs.txt:3:') });
  });
});
