// CPU time and memory of the lvs and geometry checks, on copies of a finished run that are laid side by side, flat.
//
//   node bench/layout-checks.js runs/<id> [copies...]
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import '../scripts/build.js';

const { locateTool } = await import('../dist/flow/tools/locate.js');

const [run, ...counts] = process.argv.slice(2);
const klayout = await locateTool('klayout', { klayout: 'pinned' });
const USAGE = `
import resource
usage = resource.getrusage(resource.RUSAGE_SELF)
print(json.dumps([usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024]))
`;

async function python(script, cwd, env = {}) {
  const { file, args } = klayout.command(script);
  return (await execa(file, args, { cwd, env })).stdout.split('\n').at(-1);
}

for (const copies of counts.length > 0 ? counts : ['10', '100']) {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'opsc-bench-'));
  const tile = fileURLToPath(new URL('tile_layout.py', import.meta.url));
  const cells = Number(await python(tile, dir, { RUN: path.resolve(run), COPIES: copies }));
  for (const check of ['lvs', 'geometry']) {
    for (const name of ['lib', `${check}.json`]) {
      fs.cpSync(path.join(run, check, name), path.join(dir, name), { recursive: true });
    }
    fs.writeFileSync(path.join(dir, 'run.py'), fs.readFileSync(path.join(run, check, `run_${check}.py`)) + USAGE);
    const [cpuSeconds, peakMb] = JSON.parse(await python('run.py', dir)).map((value) => Number(value.toFixed(1)));
    const { ours } = JSON.parse(fs.readFileSync(path.join(dir, 'metrics.json'), 'utf8'));
    console.log(JSON.stringify({ check, cells, cpuSeconds, peakMb, violations: ours }));
  }
  fs.rmSync(dir, { recursive: true });
}
