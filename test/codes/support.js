import fc from 'fast-check';
import { expect } from 'vitest';
import { planDecoder } from '../../rtl/code/plan.js';
import { DesignError } from '../../rtl/errors.js';

export const PAPER = {
  n: 1024,
  k: 854,
  designSigma: 0.4732,
  llrBits: 5,
  quantisation: 'paper',
  lossBudgetDb: 0.04,
  shortcuts: true,
  shortcutLimit: 32,
};

export const SEEDED = { seed: 20201 };

/** The paper's decoder, with these options changed. */
export function plan(options = {}) {
  return planDecoder({ ...PAPER, ...options });
}

export function range(count) {
  return Array.from({ length: count }, (_, index) => index);
}

/** Plans of up to `2 ** levels` bits: constructed or with any frozen set at all, and with every kind of widths. */
export function anyPlan(levels) {
  return fc
    .integer({ min: 1, max: levels })
    .chain((level) =>
      fc.record({
        n: fc.constant(2 ** level),
        frozen: fc.subarray(range(2 ** level), { maxLength: 2 ** level - 1 }),
        isConstructed: fc.boolean(),
        llrBits: fc.integer({ min: 2, max: 8 }),
        quantisation: fc.constantFrom('uniform', 'paper', 'search'),
        lossBudgetDb: fc.constantFrom(0, 0.04, 1),
        shortcuts: fc.boolean(),
        shortcutLimit: fc.constantFrom(2, 4, 32),
      }),
    )
    .map(({ frozen, isConstructed, ...options }) =>
      plan({
        ...options,
        k: options.n - frozen.length,
        frozen: isConstructed ? undefined : frozen,
        // Searching wide alphabets is slow, and takes no other path.
        llrBits: options.quantisation === 'search' ? Math.min(options.llrBits, 5) : options.llrBits,
      }),
    );
}

/** Damaged copies of `text` are read, or refused with the file's name. */
export function expectClearErrors(text, parse) {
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

/** A file as numpy.save writes it. `type` is such as `<f4`, and `values` a typed array of that kind. */
export function npy(type, shape, values, isFortran = false) {
  const header = `{'descr': '${type}', 'fortran_order': ${isFortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1'),
    Buffer.from(values.buffer),
  ]);
}

/** Settings of the design section, such as `n=8 k=4`, as options of a command. */
export function designFlags(settings) {
  return settings.split(' ').flatMap((each) => ['--set', `design.${each}`]);
}
