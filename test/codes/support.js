import fc from 'fast-check';
import { planDecoder } from '../../rtl/code/plan.js';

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
