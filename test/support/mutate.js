import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../flow/errors.js';

const piece = fc.constantFrom(
  ...'[]{}:,-&*!|>?#"\'%@= \n\t09.',
  ...['', '&a ', '*a', '<<: ', '!!binary ', '!!set ', '.nan', '~', '---\n', 'e999', 'e-99', 'constructor'],
);

/** One of `texts`, with a few pieces of YAML's syntax and of numbers put in or over it. */
function mutationsOf(texts) {
  return fc.constantFrom(...texts).chain((original) => {
    const at = fc.noBias(fc.nat(original.length));
    return fc
      .array(fc.tuple(at, fc.nat(4), piece), { minLength: 1, maxLength: 4 })
      .map((edits) =>
        edits.reduce((text, [from, cut, put]) => text.slice(0, from) + put + text.slice(from + cut), original),
      );
  });
}

/** `read` must return or throw an InputError for each seeded mutation, and both must happen. */
export function expectReadOrRefused(texts, read, numRuns) {
  const outcomes = new Set();
  const property = fc.property(mutationsOf(texts), (text) => {
    try {
      read(text);
      outcomes.add('read');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.add('refused');
    }
  });
  fc.assert(property, { seed: 1, numRuns });
  expect([...outcomes].sort()).toEqual(['read', 'refused']);
}
