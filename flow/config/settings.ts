import path from 'node:path';
import { z } from 'zod';
import { isMapping, schemaAt } from '../text/schema-walk.js';
import { mapPaths } from './paths.js';
import { type Config, configSchema } from './schema.js';

/** Settings as a user would type them, by dotted key. */
export type FlatSettings = Record<string, unknown>;

/** Sections that say where and how tools run. They cannot change a figure. */
const MACHINE_SECTIONS: readonly string[] = ['tools', 'executor', 'slurm'];

export function isMachineSetting(key: string): boolean {
  return MACHINE_SECTIONS.includes(key.split('.')[0]);
}

function flatten(value: unknown, keys: readonly string[]): [string, unknown][] {
  if (value === undefined) return [];
  // The user's own keys in a free mapping may hold dots, so it stays whole.
  const isSection = isMapping(value) && Object.keys(value).every((key) => !key.includes('.'));
  if (!isSection || !schemaAt(configSchema, keys)) return [[keys.join('.'), value]];
  return Object.entries(value).flatMap(([key, item]) => flatten(item, [...keys, key]));
}

function relativePath(file: string): string {
  const relative = path.relative('.', file);
  return relative.includes(path.sep) ? relative : `./${relative}`;
}

/** Every setting that has a value, in a form that `--set` reads back. Paths are relative to the working folder. */
export function flatSettings(config: Config): FlatSettings {
  return Object.fromEntries(flatten(mapPaths(configSchema, z.encode(configSchema, config), relativePath), []));
}

/** The user's files and folders that the settings name. */
export function namedFiles(config: Config): string[] {
  const { tools, ...rest } = config;
  const files = new Set<string>();
  mapPaths(configSchema, rest, (file) => {
    files.add(file);
    return file;
  });
  return [...files];
}
