// The placer as a program, on made-up designs whose right placement is known.
import fs from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { beforeEach, expect, test } from 'vitest';
import { locateTool } from '../../flow/tools/locate.js';
import { nativeBuild, versionOfSources } from '../../flow/tools/native.js';
import { root, scratch } from '../support/cli.js';

const [SITE, ROW, WIDTH] = [100, 1000, 400];
let program;
beforeEach(async () => {
  const [folder, common] = ['placer', 'common'].map((name) => path.join(root, 'flow/engines', name));
  const args = ['-std=c++17', '-O3', path.join(folder, 'placer.cpp')];
  program = nativeBuild(await locateTool('cxx'), 'placer', args, versionOfSources(folder, common));
  await program.ensure({ dir: scratch(), progress() {} });
});

/** Cells are by name, each with its DEF status and corner. Returns the last line, and the cells that moved. */
async function place(task, { rows, sites, cells, ports = {}, nets = [], periodNs = 100, more = '' }) {
  const library = `1000 ${SITE} ${ROW} ${periodNs} 0 0.02 1 0.03 0.2
    master GATE ${WIDTH} ${ROW} logic 0.5 0.05 0.01
    ${['A', 'B', 'C', 'D'].map((pin) => `pin ${pin} input 100 500`).join(' ')} pin Y output 300 500`;
  const section = (name, items) =>
    `${name} ${items.length} ;\n${items.map((each) => `- ${each} ;\n`).join('')}END ${name}`;
  const def = [
    ...Array.from({ length: rows }, (_, at) => `ROW r${at} s 0 ${at * ROW} ${at % 2 ? 'FS' : 'N'} DO ${sites} BY 1 ;`),
    section(
      'COMPONENTS',
      Object.entries(cells).map(([name, at]) => `${name} GATE ${at}`),
    ),
    section(
      'PINS',
      Object.entries(ports).map(([name, [way, x, y]]) => `${name} + DIRECTION ${way} + FIXED ( ${x} ${y} ) N`),
    ),
    more,
    section(
      'NETS',
      nets.map((pins, at) => `n${at} ${pins.map((pin) => `( ${pin} )`).join(' ')}`),
    ),
  ].join('\n');
  const cwd = scratch({ 'library.txt': library, 'cells.def': def, 'out.txt': '' });
  const { stdout } = await execa(program.file, [task, 'library.txt', 'cells.def', 'out.txt'], { cwd });
  const lines = fs.readFileSync(path.join(cwd, 'out.txt'), 'utf8').split('\n').filter(Boolean);
  const moved = lines.map((line) => line.split(' ')).map(([name, , x, y]) => [name, [Number(x), Number(y)]]);
  return { outcome: stdout.split('\n').at(-1), moved: Object.fromEntries(moved) };
}

const at = (x, status = 'PLACED') => `+ ${status} ( ${x} 0 ) N`;
const unplaced = (names) => Object.fromEntries(names.map((name) => [name, '']));
const numbered = (stem, length) => Array.from({ length }, (_, index) => `${stem}${index}`);

test('legalising moves nothing that is legal, and shares an overlap between the cells', async () => {
  const row = { rows: 1, sites: 40 };
  expect(await place('legalise', { ...row, cells: { a: at(0), b: at(400), c: at(3600) } })).toEqual({
    outcome: 'placed',
    moved: {},
  });
  const { moved } = await place('legalise', { ...row, cells: { a: at(1000), b: at(1200), far: at(3000) } });
  expect(moved).toEqual({ a: [900, 0], b: [1300, 0] });
});

test('legalising goes round a fixed cell, and gives up on a full row or a blockage', async () => {
  const cells = { tap: at(400, 'FIXED'), a: at(300), b: at(300) };
  const { moved } = await place('legalise', { rows: 1, sites: 12, cells });
  expect(Object.values(moved).sort()).toEqual([
    [0, 0],
    [800, 0],
  ]);
  expect((await place('legalise', { rows: 1, sites: 11, cells })).outcome).toMatch(/^unsuited no row has room/);
  const more = 'BLOCKAGES 1 ;\n- PLACEMENT RECT ( 0 0 ) ( 1 1 ) ;\nEND BLOCKAGES';
  expect((await place('legalise', { rows: 1, sites: 12, cells, more })).outcome).toMatch(/^unsuited .*blockages/);
});

const [SIDE, PITCH] = [40, 1000];
const GRID = Array.from({ length: SIDE * SIDE }, (_, index) => [index % SIDE, Math.floor(index / SIDE)]);
const nameAt = (x, y) => `c${x}_${y}`;

/** Each cell drives its neighbours to the east and the north, and those at the edges have a port beside them. */
function mesh() {
  const ports = {};
  const nets = [];
  for (const [x, y] of GRID) {
    const [east, north] = [x + 1 < SIDE && `${nameAt(x + 1, y)} A`, y + 1 < SIDE && `${nameAt(x, y + 1)} B`];
    if (east || north) nets.push([`${nameAt(x, y)} Y`, east, north].filter(Boolean));
    if (x % (SIDE - 1) && y % (SIDE - 1)) continue;
    ports[`p${nameAt(x, y)}`] = ['INPUT', (x + 0.5) * PITCH, (y + 0.5) * PITCH];
    nets.push([`PIN p${nameAt(x, y)}`, `${nameAt(x, y)} C`]);
  }
  const cells = unplaced(GRID.map((each) => nameAt(...each)));
  return { rows: SIDE, sites: (SIDE * PITCH) / SITE, cells, ports, nets };
}

test('a mesh that is pinned at its edges comes out near its own shape, and legal', async () => {
  const { moved } = await place('place', mesh());
  const strays = GRID.map(([x, y]) =>
    Math.hypot(moved[nameAt(x, y)][0] + WIDTH / 2 - (x + 0.5) * PITCH, moved[nameAt(x, y)][1] - y * PITCH),
  );
  // At random it would be twenty pitches.
  expect(strays.reduce((a, b) => a + b) / strays.length).toBeLessThan(2 * PITCH);
  const sites = Object.values(moved).flatMap(([x, y]) => [0, 1, 2, 3].map((site) => [x / SITE + site, y / ROW]));
  expect(sites.flat().every(Number.isInteger)).toBe(true);
  expect(new Set(sites.map(String)).size).toBe(4 * GRID.length);
});

test('a cell follows most of its nets, until the clock makes one path critical', async () => {
  // Through the mesh, a chain runs from the left edge back to it. Its last cell has three more inputs from the right.
  const design = mesh();
  const chain = numbered('link', 12);
  const last = chain.at(-1);
  const [right, middle] = [SIDE * PITCH, (SIDE * PITCH) / 2];
  Object.assign(design.cells, unplaced(chain));
  Object.assign(design.ports, { in: ['INPUT', 0, middle], out: ['OUTPUT', 0, middle] });
  for (const [index, link] of chain.entries())
    design.nets.push([index ? `${chain[index - 1]} Y` : 'PIN in', `${link} A`]);
  design.nets.push([`${last} Y`, 'PIN out']);
  for (const pin of ['B', 'C', 'D']) {
    design.ports[pin] = ['INPUT', right, middle];
    design.nets.push([`PIN ${pin}`, `${last} ${pin}`]);
  }
  expect((await place('place', design)).moved[last][0]).toBeGreaterThan(0.8 * right);
  expect((await place('place', { ...design, periodNs: 0.7 })).moved[last][0]).toBeLessThan(0.2 * right);
});
