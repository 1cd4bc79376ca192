import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bitReverse } from '../../rtl/code/code.js';
import { constructFrozen, logMeanLlrs } from '../../rtl/code/construct.js';
import { parseFrozenSet } from '../../rtl/code/frozen-set.js';
import { DesignError } from '../../rtl/errors.js';
import { llrFrames } from '../../rtl/model/llr-file.js';
import { cli, cliJson, scratch } from '../support/cli.js';
import { plan, range, SEEDED } from './support.js';

const shared = process.env.OPSC_SHARED;

/** Damaged copies of `text` are read, or refused with the file's name. */
function expectClearErrors(text, parse) {
  const piece = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.constantFrom(...'-0.e,;\n[]#"', '1e999', 'NaN'),
  );
  const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(6), piece), { maxLength: 4 });
  const property = fc.property(edits, (list) => {
    try {
      parse(list.reduce((damaged, [at, cut, add]) => damaged.slice(0, at) + add + damaged.slice(at + cut), text));
    } catch (error) {
      expect(error).toBeInstanceOf(DesignError);
      expect(error.message).toMatch(/^f\.txt/);
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: 1000 });
}

describe('a frozen-set file', () => {
  const size = { n: 32, k: 20 };
  const frozen = constructFrozen(32, 20, 0.5);
  const reliability = logMeanLlrs(32, 0.5);
  const order = range(32).sort((a, b) => reliability[b] - reliability[a]);
  const pc = (indices, n = 32) => `${n}\nawgn\n0.5\n${indices.join(' ')}\n`;
  const parse = (text) => parseFrozenSet(text, size, 'f.txt');

  test.each([
    ['on one line', frozen.join(' ')],
    ['in any order, with CRLF and blank lines', `\r\n${frozen.toReversed().join('\r\n\r\n')}\r\n`],
    ['with a title and comments', `Frozen set, N=32 K=20\n# made in 2020\n${frozen.join('; ')} % twelve`],
    ['as a quoted column', `"Index",\n${frozen.map((index) => `"${index}",`).join('\n')}`],
    ['as a Python list', `frozen = [${frozen.join(', ')}]`],
    ['from numpy.savetxt', frozen.map((index) => index.toExponential(18)).join('\n')],
    ['as an AFF3CT order', pc(order)],
    ['as an AFF3CT order with no noise level', `32 AWGN *\n${order.join('\n')}`],
    ['as a bare order, most reliable first', order.join(',')],
    ['as a bare order, least reliable first', order.toReversed().join(',')],
  ])('is read %s', (_, text) => {
    expect(parse(text)).toEqual(frozen);
  });

  test.each([
    ['a duplicate', frozen.with(5, 2).join('\n'), /f.txt:6: index 2 is a duplicate; .* f.txt:3/],
    ['an index too few', frozen.slice(0, -1).join(' '), /has 12 frozen indices, but the file lists 11/],
    ['an empty cell', frozen.with(3, '').join(','), /f.txt:1: there is an empty cell/],
    ['a gap in an order', pc(order.filter((index) => index !== 9)), /gap: .* 9 is missing/],
    ['a duplicate in an order', pc(order.with(1, 31)), /index 31 is a duplicate/],
    ['an order for another N', pc(range(64), 64), /f.txt:1: this order is for N = 64/],
    ['a list for another N', constructFrozen(64, 40, 0.5).join(' '), /outside 0…31. Is the file for a larger N/],
    ['a list counted from 1', frozen.map((index) => index + 1).join(' '), /counted from 1/],
    ['an order counted from 1', pc(order.map((index) => index + 1)), /counted from 1/],
    ['a bit-reversed list', frozen.map((index) => bitReverse(index, 32)).join(' '), /bit-reversed/],
    ['a bit-reversed order', pc(order.map((index) => bitReverse(index, 32))), /bit-reversed/],
    ['the information set', order.slice(0, 20).join(' '), /information indices/],
    [
      'a mask',
      range(32)
        .map((index) => Number(frozen.includes(index)))
        .join(' '),
      /mask of 32 flags/,
    ],
    ['a fraction', frozen.with(4, 4.5).join('\n'), /f.txt:5: an index must be a whole number, not "4.5"/],
    ['a word', frozen.with(1, 'one').join('\n'), /f.txt:2: an index must be a whole number, not "one"/],
    ['a column of notes', frozen.map((index) => `${index},weak`).join('\n'), /f.txt:1: .* not "weak"/],
    ['a negative index', frozen.with(0, -1).join(' '), /negative/],
    ['nothing', '\n', /lists 0/],
    ['endless numbers', '1 '.repeat(40_000), /more indices than the longest code/],
  ])('is refused for %s', (_, text, message) => {
    expect(() => parse(text)).toThrow(message);
  });

  test('may hold an unusual set, or none', () => {
    expect(parseFrozenSet('2', { n: 4, k: 3 }, 'f.txt')).toEqual([2]);
    expect(parseFrozenSet('', { n: 4, k: 4 }, 'f.txt')).toEqual([]);
  });

  test('is never refused when it holds a constructed code', () => {
    const code = fc.tuple(fc.integer({ min: 1, max: 9 }), fc.nat(), fc.double({ min: 0.1, max: 3, noNaN: true }));
    const property = fc.property(code, ([level, pick, sigma]) => {
      const [n, k] = [2 ** level, 1 + (pick % 2 ** level)];
      const constructed = constructFrozen(n, k, sigma);
      expect(parseFrozenSet(constructed.join(' '), { n, k }, 'f.txt')).toEqual(constructed);
    });
    fc.assert(property, SEEDED);
  });

  test.skipIf(!shared)("gives the paper's code from AFF3CT's Tal-Vardy order", () => {
    const text = fs.readFileSync(path.join(shared, 'reference/aff3ct/N1024_awgn_s0.489.pc'), 'utf8');
    expect(parseFrozenSet(text, { n: 1024, k: 854 }, 'tv.pc')).toEqual(plan().code.frozen);
  });

  test('meets damage with a clear error', () => {
    expectClearErrors(frozen.join(', '), parse);
    expectClearErrors(pc(order), parse);
  });
});

describe('an LLR file', () => {
  const decoder = plan({ n: 4, k: 3 });
  const parse = (text) =>
    Array.from(
      llrFrames(text, decoder, 'f.txt', () => {}),
      (words) => [...words],
    );

  test.each([
    '1 -2 -0 15\n0 3 -15 4\n',
    'LLRs at 3 dB\na;b;c;d\r\n+1;-2;-0;15;\r\n;;;;\r\n0;3;-15;4;',
    '1.000e+00\t\u22122.0\t-0.0\t1.5e1 # first\n"0","3","-15","4"',
    '[[1, -2, -0, 15],\n [0, 3, -15, 4]]',
  ])('is read from %j', (text) => {
    expect(parse(text)).toEqual([
      [1, 18, 16, 15],
      [0, 3, 31, 4],
    ]);
  });

  test.each([
    ['1 2 3 4\n\n1 2 3\n', /f.txt:3: .* has 4 LLRs, but this line has 3/],
    ['1 2 3 4\n1 -16 3 4', /f.txt:2: the LLR in column 2 is -16, but 5 bits hold -15 to 15/],
    ['1 2 0.37 4', /f.txt:1: the quantised LLR in column 3 must be a whole number, not "0.37"/],
    ['x y 3 4\n1 2 3 4', /f.txt:1: .* column 1 must be a whole number/],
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

  test('gives JSON', async () => {
    const { json } = await cliJson(['decode', 'llrs.txt', ...code], { cwd: scratch({ 'llrs.txt': frames }) });
    expect(json).toEqual({ n: 8, k: 4, payloads: ['1101', '1111'] });
  });

  test('prints no payload when a later line is wrong', async () => {
    const result = await cli(['decode', 'llrs.txt', ...code], { cwd: scratch({ 'llrs.txt': `${frames}1 2 3\n` }) });
    expect(result).toMatchObject({ exitCode: 2, stdout: '', stderr: expect.stringContaining('llrs.txt:3:') });
  });
});
