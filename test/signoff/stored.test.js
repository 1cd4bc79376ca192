import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compare } from '../../signoff/compare/compare.js';
import { entryOf } from '../../signoff/compare/entry.js';
import { PAPER } from '../../signoff/compare/published.js';
import { comparisonTables, paperTables } from '../../signoff/compare/tables.js';
import { headlineLines } from '../../signoff/headline.js';
import { FormatError, parseStored } from '../../signoff/parse-stored.js';
import { baselineCaseOf, baselineSchema } from '../../signoff/regress/baseline.js';
import { judgeCase } from '../../signoff/regress/judge-case.js';
import { reportAsText } from '../../signoff/regress/render.js';
import { resultSchema } from '../../signoff/result.js';
import { renderTables } from '../../signoff/tables/render.js';
import { RUN_TABLES } from '../../signoff/tables/run-tables.js';
import { detailed, madeUp } from './made-up.js';

/** The data as JSON, with a few of its values replaced or left out. */
function mutationsOf(data) {
  let count = 0;
  JSON.stringify(data, (_, value) => {
    count++;
    return value;
  });
  const odd = fc.constantFrom(undefined, null, 0, -1, 1e300, 1e-300, '', 'constructor', [], {}, true);
  return fc.array(fc.tuple(fc.integer({ min: 1, max: count }), odd), { minLength: 1, maxLength: 2 }).map((list) => {
    const edits = new Map(list);
    let at = -1;
    return JSON.stringify(data, (_, value) => (edits.has(++at) ? edits.get(at) : value));
  });
}

function shown(result) {
  const entries = [entryOf(result, 'local'), PAPER];
  const tables = Object.values(RUN_TABLES).map((table) => table(result));
  const comparison = compare(entries);
  const latex = renderTables([...tables, ...paperTables(entries, comparison)], 'latex');
  return headlineLines(result) + renderTables([...tables, ...comparisonTables(entries, comparison)]) + latex;
}

function judgedAgainst({ cases: [baseline] }) {
  const outcome = judgeCase({ name: 'case', rules: {}, result: madeUp(), elapsedSeconds: 1 }, baseline, false);
  return reportAsText({ suite: 'suite', cases: [outcome], warnings: [] });
}

it.each([
  ['result', detailed(), resultSchema, shown],
  ['baseline', { schema: 1, cases: [baselineCaseOf('case', madeUp())] }, baselineSchema, judgedAgainst],
])('a %s with odd values is refused as damaged, or can be used', (_, data, schema, use) => {
  const outcomes = fc.sample(mutationsOf(data), { seed: 1, numRuns: 400 }).map((text) => {
    try {
      expect(use(parseStored(text, schema, 1))).not.toMatch(/NaN|undefined|Infinity/);
      return 'used';
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      return 'refused';
    }
  });
  expect(new Set(outcomes)).toEqual(new Set(['used', 'refused']));
});
