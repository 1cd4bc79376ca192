import fs from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { locateTool } from '../../flow/tools/locate.js';
import { root, scratch } from '../support/cli.js';

// Tcl finds a wrong name only when it gets there, which for a rare repair can be hours into a large run.
test('OpenROAD has every function of the database that the Tcl calls', async () => {
  const files = ['flow/open/tcl', 'tcl-templates/openroad'].flatMap((folder) =>
    fs.readdirSync(path.join(root, folder)).map((name) => path.join(root, folder, name)),
  );
  const called = new Set(files.flatMap((file) => fs.readFileSync(file, 'utf8').match(/odb::\w+/g) ?? []));
  const script = `foreach name {${[...called].join(' ')} odb::planted} {
    if {[info commands $name] eq {}} {puts "lacks $name"}
  }`;
  const { file, args, env } = (await locateTool('openroad', {})).command('ask.tcl');
  const { stdout } = await execa(file, args, { cwd: scratch({ 'ask.tcl': script }), env });
  expect(called.size).toBeGreaterThan(20);
  expect(stdout.match(/^lacks .*/gm)).toEqual(['lacks odb::planted']);
});
