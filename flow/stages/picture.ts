import fs from 'node:fs';
import path from 'node:path';
import { CLASS_COLOURS } from '../../signoff/layout-colours.js';
import type { Json, Stage, StageContext } from '../engine/stage.js';
import { readPlacedCells } from '../tools/openroad/cell-table.js';

const WIDTH = 1200;
const BACKGROUND = [16, 20, 28];
/** Few colours make a small file, and the dashboard embeds one for every run. */
const COLOUR_STEP = 24;

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Adds a box, in pixels, to the sums of red, green, blue and cover that each pixel holds. */
function paint(sums: Float32Array, { x, y, width, height }: Box, colour: readonly number[]): void {
  for (let row = Math.floor(y); row < y + height; row++) {
    for (let column = Math.floor(x); column < Math.min(x + width, WIDTH); column++) {
      const cover =
        (Math.min(column + 1, x + width) - Math.max(column, x)) * (Math.min(row + 1, y + height) - Math.max(row, y));
      const at = 4 * (row * WIDTH + column);
      for (let channel = 0; channel < 3; channel++) sums[at + channel] += cover * colour[channel];
      sums[at + 3] += cover;
    }
  }
}

async function draw({ dir }: StageContext): Promise<Json> {
  const cells = path.join(dir, 'inputs/power/cells.tsv');
  let [right, top] = [0, 0];
  for await (const { x, y, width, height } of readPlacedCells(cells)) {
    [right, top] = [Math.max(right, x + width), Math.max(top, y + height)];
  }
  const scale = WIDTH / Math.max(right, top);
  const rows = Math.ceil(top * scale);
  const sums = new Float32Array(4 * WIDTH * rows);
  for await (const cell of readPlacedCells(cells)) {
    const [x, y, width, height] = [cell.x, top - cell.y - cell.height, cell.width, cell.height].map((um) => um * scale);
    paint(sums, { x, y: Math.max(0, y), width, height }, CLASS_COLOURS[cell.cellClass]);
  }
  const { PNG } = await import('pngjs');
  const png = new PNG({ width: WIDTH, height: rows });
  for (let at = 0; at < sums.length; at += 4) {
    const cover = Math.min(1, sums[at + 3]);
    BACKGROUND.forEach((ground, channel) => {
      const lift = sums[at + channel] / Math.max(1, sums[at + 3]) - ground * cover;
      png.data[at + channel] = Math.min(255, ground + COLOUR_STEP * Math.round(lift / COLOUR_STEP));
    });
    png.data[at + 3] = 255;
  }
  fs.writeFileSync(
    path.join(dir, 'layout.png'),
    PNG.sync.write(png, { colorType: 2, filterType: 0, deflateStrategy: 0 }),
  );
  return {};
}

/** Draws the placed cells by class, for a run that makes no GDS. */
export function pictureStage(): Stage {
  return {
    name: 'picture',
    needs: ['power'],
    reads: { settings: {}, files: {}, tools: {} },
    scripts: {},
    outputs: ['layout.png'],
    cost: { threads: 1 },
    run: draw,
  };
}
