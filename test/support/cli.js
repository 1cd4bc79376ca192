import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/**
 * Runs the command line, built from the current sources. It resolves to execa's result (`exitCode`, `stdout`,
 * `stderr`) whatever the exit status, and until then is the process, which can be killed.
 */
export function cli(args, options = {}) {
  return execa(process.execPath, [path.join(root, 'scripts/cli.js'), ...args], { reject: false, ...options });
}

/** Runs the command line with `--json`, and adds the parsed output as `json`. */
export async function cliJson(args, options) {
  const result = await cli([...args, '--json'], options);
  return { ...result, json: JSON.parse(result.stdout) };
}

/** A new folder holding `files` (relative path to content), removed when the current test ends. */
export function scratch(files = {}, prefix = 'opsc-test-') {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), prefix)));
  onTestFinished(() => fs.rmSync(dir, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(path.join(dir, name), content);
  }
  return dir;
}
