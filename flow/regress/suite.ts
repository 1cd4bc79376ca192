import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { formatSetting } from '../../signoff/format.js';
import { METRIC_NAMES } from '../../signoff/metrics.js';
import type { Rules } from '../../signoff/regress/rules.js';
import { type Layer, settingsLayer } from '../config/layer.js';
import { fraction } from '../config/units.js';
import { InputError } from '../errors.js';
import { namesIn } from '../files.js';
import { packagePath } from '../package-path.js';
import type { KeyPath } from '../text/schema-walk.js';
import { fold } from '../text/spelling.js';
import { suggest } from '../text/suggest.js';
import { readYamlFile, type YamlFile } from '../text/yaml-file.js';
import { type Axis, checkSize, combinations, sizeOf } from './matrix.js';

const SUITE_VERSION = 1;
const SUITE_FOLDERS: readonly string[] = ['suites', packagePath('suites')];
const EXTENSION = /\.ya?ml$/i;
const LONGEST_NAME = 120;
const RULE_FORM = 'must be off, or limits such as { tolerance: 2% }.';

const limits = z
  .strictObject({
    tolerance: fraction.optional(),
    margin: z.number().min(0).optional(),
    min: z.number().optional(),
    max: z.number().optional(),
  })
  .refine((rule) => Object.keys(rule).length > 0, 'needs a tolerance, margin, min or max.');

const rule = z.preprocess(
  (given) => (given === false ? 'off' : given),
  z.union([limits, z.string().toLowerCase().pipe(z.literal('off', RULE_FORM))], RULE_FORM),
);

const axis = z.preprocess(
  (given) => (Array.isArray(given) ? given : given === null ? [] : [given]),
  z.array(z.unknown()).min(1, 'needs at least one value.'),
);

/** What a suite and each of its cases may give. Settings are checked when they are loaded, as any others are. */
const level = {
  settings: z.record(z.string(), z.unknown()).default({}),
  matrix: z.record(z.string(), axis).default({}),
  rules: z.strictObject(Object.fromEntries(METRIC_NAMES.map((metric) => [metric, rule.optional()]))).default({}),
};

const suiteSchema = z.strictObject({
  schema: z.number().pipe(z.literal(SUITE_VERSION)).default(SUITE_VERSION),
  keepDays: z.number().min(1).default(14),
  keepResultsDays: z.number().min(1).optional(),
  ...level,
  cases: z.array(z.strictObject({ name: z.union([z.string().min(1), z.number()]), ...level })).optional(),
});

export interface SuiteCase {
  name: string;
  layers: Layer[];
  rules: Rules;
}

export interface Suite {
  name: string;
  file: string;
  /** How long the stages of its runs are kept after their last use. */
  keepDays: number;
  /** How long its runs' results, pictures and logs are kept; without it, for ever. */
  keepResultsDays?: number;
  cases: SuiteCase[];
}

/** A path, or a name in ./suites or among the suites that ship with opsc-flow. */
function findSuite(name: string): string {
  const named = SUITE_FOLDERS.flatMap((folder) =>
    namesIn(folder)
      .filter((file) => EXTENSION.test(file))
      .map((file) => ({ name: file.replace(EXTENSION, ''), file: path.join(folder, file) })),
  );
  if (fs.existsSync(name) && !fs.statSync(name).isDirectory()) return name;
  const found = named.find((suite) => suite.name === name);
  if (found) return found.file;
  throw new InputError(`There is no suite ${name}. ${suggest(name, [...new Set(named.map((suite) => suite.name))])}`);
}

/** Fit to be part of a folder's name. */
export function slug(text: string): string {
  return text
    .normalize()
    .replace(/[^\p{L}\p{N}_.+-]+/gu, '_')
    .replace(/^[._]+|_+$/g, '');
}

/** A word speaks for itself; a number or a switch gets the name of its key. */
function labelOf([key, value]: readonly [string, unknown]): string {
  const text = formatSetting(value);
  return typeof value === 'string' && !/^[\d.]+%?$/.test(text)
    ? path.basename(text)
    : `${key.split('.').at(-1)}${text}`;
}

function expand(file: string, { value: suite, locate }: YamlFile<z.output<typeof suiteSchema>>): SuiteCase[] {
  const layer = (settings: Record<string, unknown>, at: KeyPath): Layer =>
    settingsLayer(settings, path.dirname(file), (keys) => locate([...at, ...keys]));
  const hasCases = suite.cases !== undefined || Object.keys(suite.matrix).length === 0;
  const groups = (hasCases ? (suite.cases ?? []) : [{ name: '', settings: {}, matrix: {}, rules: {} }]).map((group) => {
    const given = [...Object.entries(suite.matrix), ...Object.entries(group.matrix)];
    const axes: Axis<unknown>[] = [...new Map(given.map((each) => [fold(each[0]), each])).values()];
    return { ...group, axes };
  });
  checkSize(
    groups.reduce((size, { axes }) => size + sizeOf(axes), 0),
    file,
  );
  return groups.flatMap(({ name, settings, matrix, rules, axes }, index) =>
    combinations(axes).map((point) => ({
      name: slug([String(name), ...point.map(labelOf)].filter(Boolean).join('-')),
      layers: [
        layer(suite.settings, ['settings']),
        layer(settings, ['cases', index, 'settings']),
        ...point.map(([key, value]) =>
          layer({ [key]: value }, key in matrix ? ['cases', index, 'matrix'] : ['matrix']),
        ),
      ],
      rules: { ...suite.rules, ...rules },
    })),
  );
}

export function suiteName(nameOrPath: string): string {
  return slug(path.basename(nameOrPath).replace(EXTENSION, '')).slice(0, 40) || 'suite';
}

/** Reads a suite, and crosses its matrix with each of its cases. */
export function loadSuite(nameOrPath: string): Suite {
  const file = findSuite(nameOrPath);
  const yaml = readYamlFile(file, suiteSchema, SUITE_VERSION);
  const cases = expand(file, yaml);
  if (cases.length === 0) throw new InputError(`${file}: the suite is empty. Give it a matrix or some cases.`);
  const names = new Set<string>();
  for (const { name } of cases) {
    if (names.has(name)) throw new InputError(`${file}: two cases would both be named ${name}.`);
    if (name === '' || Buffer.byteLength(name) > LONGEST_NAME) {
      throw new InputError(`${file}: the case name "${name}" must have from 1 to ${LONGEST_NAME} letters and digits.`);
    }
    names.add(name);
  }
  const { keepDays, keepResultsDays } = yaml.value;
  return { name: suiteName(file), file, keepDays, keepResultsDays, cases };
}

export function baselineFileOf({ file }: Suite): string {
  return `${file.replace(EXTENSION, '')}.baseline.json`;
}
