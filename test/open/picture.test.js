import fs from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { pictureStage } from '../../flow/open/stages/picture.js';
import { CLASS_COLOURS } from '../../signoff/layout-colours.js';
import { scratch } from '../support/cli.js';

test('the picture shows each cell in its place and its colour, with y pointing up', async () => {
  const dir = scratch();
  const boxes = { gated: [0, 0, 2, 1], logic: [4, 0, 2, 1], clock: [0, 2, 1, 1], buffer: [5, 2, 1, 1] };
  const lines = Object.entries(boxes).map(([role, box]) => ['name', 'CELL', role, ...box, 1e-6, 2e-6, 3e-9].join('\t'));
  fs.mkdirSync(path.join(dir, 'inputs/power'), { recursive: true });
  fs.writeFileSync(path.join(dir, 'inputs/power/cells.tsv'), `${lines.join('\n')}\n`);

  await pictureStage().run({ dir });

  const { width, height, data } = PNG.sync.read(fs.readFileSync(path.join(dir, 'layout.png')));
  expect(width / height).toBe(2);
  const colours = Object.entries({ ...CLASS_COLOURS, empty: [0, 0, 0] });
  const nearestAt = (xUm, yUm) => {
    const at = 4 * (Math.floor(height * (1 - yUm / 3)) * width + Math.floor((width * xUm) / 6));
    const distance = ([, colour]) => Math.hypot(...colour.map((value, channel) => value - data[at + channel]));
    return colours.toSorted((a, b) => distance(a) - distance(b))[0][0];
  };
  const rows = [2.5, 1.5, 0.5].map((y) => [0.5, 1.5, 5.5].map((x) => nearestAt(x, y)));
  expect(rows).toEqual([
    ['clock', 'empty', 'buffer'],
    ['empty', 'empty', 'empty'],
    ['sequential', 'sequential', 'combinational'],
  ]);
});
