import type { z } from 'zod';
import { InputError } from '../errors.js';
import { fieldsOf, formatKeyPath, type KeyPath, schemaAt } from './schema-walk.js';
import { fold, withoutBlankSections } from './spelling.js';
import { nearest, suggest } from './suggest.js';

type Issue = z.core.$ZodIssue;

interface Problem {
  path: KeyPath;
  text: string;
}

const MAX_PROBLEMS = 12;
const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: 'a list',
  tuple: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  object: 'keys with values',
  record: 'keys with values',
  string: 'text',
};

function quote(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** Where else in the schema a key of this name belongs. */
function homeOf(schema: z.ZodType, key: string): string | undefined {
  const fields = Object.entries(fieldsOf(schema));
  const direct = fields.find(([name]) => fold(name) === fold(key));
  if (direct) return direct[0];
  for (const [name, field] of fields) {
    const home = homeOf(field, key);
    if (home) return `${name}.${home}`;
  }
  return undefined;
}

function unknownKey(schema: z.ZodType, parent: KeyPath, key: string): string {
  const siblings = Object.keys(fieldsOf(schemaAt(schema, parent) ?? schema));
  const twin = siblings.find((sibling) => fold(sibling) === fold(key));
  if (twin) return `repeats the key ${twin}.`;
  const near = nearest(key, siblings);
  const meant = near ? formatKeyPath([...parent, near]) : homeOf(schema, key);
  return `unknown key. ${meant ? `Did you mean ${meant}?` : `The keys here are: ${siblings.join(', ')}.`}`;
}

function explain(issue: Issue): string {
  if (issue.input === undefined && issue.code !== 'custom') return 'is required.';
  if (issue.input === null) return 'has no value. Give one, or remove the key.';
  const got = `not ${quote(issue.input)}.`;
  const isOwnMessage = !/^(Invalid|Too (small|big))/.test(issue.message);
  if (isOwnMessage) return issue.message;
  if (issue.code === 'invalid_type') return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, ${got}`;
  if (issue.code === 'invalid_value') {
    const choices = issue.values.map(String);
    return `must be ${choices.length > 1 ? 'one of ' : ''}${choices.join(', ')}, ${got}`;
  }
  if (typeof issue.input === 'number' && issue.code === 'too_small') {
    return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}, ${got}`;
  }
  if (typeof issue.input === 'number' && issue.code === 'too_big') {
    return `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}, ${got}`;
  }
  return `${issue.message}; got ${quote(issue.input)}.`;
}

function problemsOf(schema: z.ZodType, issue: Issue, parent: KeyPath): Problem[] {
  const path = [...parent, ...issue.path];
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({ path: [...path, key], text: unknownKey(schema, path, key) }));
  }
  if (issue.code === 'invalid_union') {
    const isOtherType = (inner: Issue): boolean => inner.code === 'invalid_type' && inner.path.length === 0;
    const meant = issue.errors.filter((branch) => !branch.some(isOtherType));
    if (meant.length === 1) return meant[0].flatMap((inner) => problemsOf(schema, inner, path));
  }
  const choices = issue.code === 'invalid_value' && typeof issue.input === 'string' ? issue.values.map(String) : [];
  const hint = nearest(String(issue.input), choices) ? ` ${suggest(String(issue.input), choices)}` : '';
  return [{ path, text: explain(issue) + hint }];
}

/** Checks data against a schema. One InputError lists every problem, each after the place that `locate` gives it. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  data: unknown,
  locate: (path: KeyPath) => string,
): z.output<Schema> {
  // Compiling a parser costs more than it saves on one file.
  const parsed = schema.safeParse(withoutBlankSections(schema, data), { reportInput: true, jitless: true });
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.flatMap((issue) => problemsOf(schema, issue, []));
  const lines = problems
    .slice(0, MAX_PROBLEMS)
    .map(({ path, text }) => [locate(path), formatKeyPath(path), text].filter(Boolean).join(': '));
  if (problems.length > MAX_PROBLEMS) lines.push(`and ${problems.length - MAX_PROBLEMS} more.`);
  throw new InputError(lines.join('\n'));
}
