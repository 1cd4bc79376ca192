import type { Command } from 'commander';
import { loadConfig } from '../../config/load.js';
import type { Config } from '../../config/schema.js';
import { WHEEL_TOOLS } from '../../install/wheels.js';
import { loadTechnology } from '../../tech/load.js';
import { diagnose, type Finding } from '../../tools/diagnose.js';
import { locateTool } from '../../tools/locate.js';
import { EXIT } from '../exit.js';
import { addConfigOptions, addExamples, addJsonOption, type ConfigOptions, type JsonOption } from '../options.js';
import { printNote, printResult } from '../output.js';

interface DoctorOptions extends ConfigOptions, JsonOption {
  install?: boolean;
}

function report(findings: readonly Finding[]): string {
  const width = Math.max(...findings.map(({ version }) => version?.length ?? 0));
  const lines = findings.map(({ name, status, version, detail }) =>
    [status.padEnd(7), name.padEnd(10), (version ?? '').padEnd(width), detail].join('  '),
  );
  const has = (status: Finding['status']): boolean => findings.some((each) => each.status === status);
  const ready = has('pending') ? 'A run installs what is pending; "doctor --install" does it now.' : 'All is ready.';
  return [...lines, '', has('problem') ? 'A run needs the problems above fixed.' : ready].join('\n');
}

async function installAll({ tools, tech }: Config): Promise<void> {
  for (const name of WHEEL_TOOLS) await locateTool(name, tools, printNote, true);
  await loadTechnology(tech, { progress: printNote, tools, retry: true });
}

async function doctor(options: DoctorOptions): Promise<void> {
  const config = loadConfig(options);
  if (options.install) await installAll(config);
  const checks = await diagnose(config);
  const ok = checks.every(({ status }) => status !== 'problem');
  printResult(options, { ok, checks }, () => report(checks));
  if (!ok) process.exitCode = EXIT.tool;
}

export function register(command: Command): void {
  addJsonOption(addConfigOptions(command))
    .option('--tech <name|file>', 'the technology to look at')
    .option('--install', 'install the tools and the technology first')
    .action(doctor);
  addExamples(command, 'doctor', 'doctor --install --tech asap7');
}
