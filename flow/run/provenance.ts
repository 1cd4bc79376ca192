import fs from 'node:fs';
import os from 'node:os';
import { execa } from 'execa';
import type { Provenance } from '../../signoff/result.js';
import { NAMED_DESIGNS } from '../config/designs.js';
import { loadConfig, SETTING_FLAGS } from '../config/load.js';
import { type FlatSettings, flatSettings, isMachineSetting } from '../config/settings.js';
import { canonicalJson } from '../engine/fingerprint.js';
import { shellQuote } from '../engine/shell.js';
import type { Stage } from '../engine/stage.js';
import { packagePath } from '../package-path.js';
import { VERSION } from '../version.js';

/** The commit of the opsc-flow checkout. An installed package has none, even inside the user's own repository. */
export async function currentCommit(): Promise<string | null> {
  if (!fs.existsSync(packagePath('.git'))) return null;
  const args = ['--no-optional-locks', 'status', '--porcelain=v2', '--branch', '--untracked-files=no'];
  const { stdout = '' } = await execa('git', args, { cwd: packagePath(), reject: false });
  const commit = /^# branch\.oid ([0-9a-f]{12})/m.exec(stdout)?.[1];
  return commit ? commit + (/^[^#]/m.test(stdout) ? '-dirty' : '') : null;
}

function argumentsFor(key: string, value: unknown): string[] {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  const flag = SETTING_FLAGS[key];
  if (!flag) return ['--set', `${key}=${text}`];
  return value === true ? [flag] : [flag, text];
}

/** A command line that needs no settings file: it names whatever is not a default. */
export function commandFor(settings: FlatSettings, name?: string): string {
  const designName = String(settings['design.name']);
  const design = NAMED_DESIGNS.has(designName) && !('rtl.top' in settings) ? designName : undefined;
  const defaults = flatSettings(loadConfig({ config: false, design }));
  const isOwnCode = designName !== defaults['design.name'];
  const given = Object.entries(settings).filter(([key, value]) => {
    const isNeeded = key === 'tech' || (isOwnCode && (key === 'design.n' || key === 'design.k'));
    return isNeeded || (!isMachineSetting(key) && canonicalJson(value) !== canonicalJson(defaults[key]));
  });
  const words = [
    ...(design ? ['--design', design] : []),
    ...given.flatMap(([key, value]) => argumentsFor(key, value)),
    ...(name === undefined ? [] : ['--name', name]),
  ];
  return ['opsc-flow', 'run', ...words.map(shellQuote)].join(' ');
}

export function provenanceOf(
  facts: Pick<Provenance, 'backend' | 'command' | 'commit'>,
  stages: readonly Stage[],
): Provenance {
  return {
    ...facts,
    createdAt: new Date().toISOString(),
    version: VERSION,
    tools: Object.assign({}, ...stages.map(({ reads }) => reads.tools)),
    host: {
      cpu: os.cpus()[0]?.model.trim() ?? os.arch(),
      cores: os.availableParallelism(),
      memoryGb: Math.round(os.totalmem() / 1024 ** 3),
      node: process.versions.node,
    },
  };
}
