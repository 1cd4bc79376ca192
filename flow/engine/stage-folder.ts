import fs from 'node:fs';
import path from 'node:path';
import { linkTo } from './disk.js';
import { rerunScript } from './shell.js';
import type { Stage } from './stage.js';

/** Writes a stage's scripts and `rerun.sh`. */
export function writeScripts(stage: Pick<Stage, 'scripts' | 'command'>, dir: string): void {
  fs.mkdirSync(dir, { recursive: true });
  const scripts = { ...(stage.command && { 'rerun.sh': rerunScript(stage.command) }), ...stage.scripts };
  for (const [name, text] of Object.entries(scripts)) {
    const file = path.join(dir, name);
    // A job that is being picked up may be reading it.
    if (fs.existsSync(file) && fs.readFileSync(file, 'utf8') === text) continue;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  }
}

/** Links `inputs/<name>` to the folder of each needed stage. */
export function linkInputs(dir: string, needs: readonly { name: string; dir: string }[]): void {
  for (const need of needs) linkTo(path.join(dir, 'inputs', need.name), need.dir);
}
