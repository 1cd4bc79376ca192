import { createHash } from 'node:crypto';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { onTestFinished, vi } from 'vitest';
import { stringify } from 'yaml';
import { scratch } from '../support/cli.js';

export const AWKWARD = `a b [c $d & 'e' é`;
export const COMMIT = 'c'.repeat(40);

export const sha256 = (content) => createHash('sha256').update(content).digest('hex');

/** Sets environment variables until the current test ends. */
export function setEnv(variables) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
}

/** Gives the current test an empty OPSC_HOME, and a mirror: by default an empty folder. */
export function freshHome(mirror = scratch()) {
  const home = path.join(scratch(), AWKWARD);
  setEnv({ OPSC_HOME: home, OPSC_PDK_MIRROR: mirror });
  return home;
}

/** A loopback server for the current test. `answer` may handle a request itself, by returning true. */
export async function serve(files, answer = () => false) {
  const requests = [];
  const server = http.createServer((request, response) => {
    const name = decodeURIComponent(request.url.slice(1));
    requests.push(name);
    if (!answer(name, response)) response.writeHead(name in files ? 200 : 404).end(files[name]);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, requests, server };
}

/** Each cell's inputs, output, its function, and what else Liberty says of it. */
const CELLS = {
  BUF: ['A', 'Y', 'A'],
  INV: ['A', 'Y', '!A'],
  ONE: ['', 'Y', '1'],
  ZERO: ['', 'Y', '0'],
  DFF: ['CK D', 'Q', 'IQ', 'ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; }'],
  LATCH: ['G D RN', 'Q', 'IQ', 'latch (IQ, IQN) { enable : "G"; data_in : "D"; clear : "!RN"; }'],
};

export function toyLiberty({ volts = 1, celsius = 25, time = '1ns', without } = {}) {
  const cells = Object.entries(CELLS)
    .filter(([name]) => name !== without)
    .map(([name, [inputs, output, logic, more = '']]) => {
      const pins = (inputs.match(/\w+/g) ?? []).map((pin) => `pin (${pin}) { direction : input; capacitance : 1; }`);
      const out = `pin (${output}) { direction : output; function : "${logic}"; }`;
      return `cell (${name}) {\n area : 2;\n ${more}\n ${pins.join('\n')}\n ${out}\n}`;
    });
  return `/* time_unit : "1us"; */
library (toy) {
  time_unit : "${time}";
  capacitive_load_unit (1, pf);
  nom_voltage : ${volts};
  nom_temperature : ${celsius};
  ${cells.join('\n')}
}\n`;
}

const layer = (name, direction) =>
  `LAYER ${name}\n TYPE ROUTING ;\n SPACINGTABLE WIDTH 9 1 ;\n WIDTH 0.1 ;\n DIRECTION ${direction} ;\nEND ${name}\n`;
const macro = (name) =>
  `MACRO ${name}\n SIZE 1 BY 2 ;\n SITE core ;\n PIN VDD\n USE POWER ;\n END VDD\n PIN VSS\n USE GROUND ;\n END VSS\nEND ${name}\n`;

export const TOY_FILES = {
  'tech.lef': `PROPERTYDEFINITIONS\n LAYER LEF58_TYPE STRING ;\nEND PROPERTYDEFINITIONS\n# LAYER gone\n${layer('m1', 'HORIZONTAL')}LAYER v1\n TYPE CUT ;\nEND v1\n${layer('m2', 'VERTICAL')}${layer('m3', 'HORIZONTAL')}SITE core\n SIZE 1 BY 2 ;\nEND core\nSITE double\n SIZE 1 BY 4 ;\nEND double\n`,
  'cells.lef': [...Object.keys(CELLS), 'FILL'].map(macro).join(''),
  'tt.lib': toyLiberty(),
  'ss.lib.gz': gzipSync(toyLiberty({ volts: 0.9, celsius: 125 })),
  'wires.rules': 'rules\n',
};

/** A small, complete technology. `at` turns the name of one of TOY_FILES into the reference to it. */
export function toyData(at = (file) => file) {
  return {
    schema: 1,
    name: 'toy',
    nodeNm: 90,
    defaultClock: '200MHz',
    techLef: at('tech.lef'),
    cellLefs: [at('cells.lef')],
    libraryCorners: [
      { name: 'tt1p0v', process: 'tt', voltageV: 1, temperatureC: 25, libs: [at('tt.lib')], rc: ['typical'] },
      { name: 'ss0p9v', process: 'ss', voltageV: 0.9, temperatureC: 125, libs: [at('ss.lib.gz')], standInDerate: 1.5 },
    ],
    rcCorners: [
      { name: 'typical', rulesFile: at('wires.rules') },
      { name: 'worst', rulesFile: at('wires.rules'), scale: 1.2 },
    ],
    derate: { early: 0.9, late: 1.1 },
    site: 'core',
    cells: {
      tieHigh: { cell: 'ONE', pin: 'Y' },
      tieLow: { cell: 'ZERO', pin: 'Y' },
      fillers: ['FILL'],
      driver: 'BUF',
      holdBuffers: ['BUF'],
      clockBuffers: ['BUF'],
      latchHigh: { cell: 'LATCH', enable: 'G', data: 'D', output: 'Q', tieHigh: ['RN'] },
    },
    routing: {
      signalLayers: ['m2', 'm3'],
      clockLayers: ['m2', 'm3'],
      pinLayers: { horizontal: ['m3'], vertical: ['m2'] },
      layers: ['m1', 'm2', 'm3'].map((name) => ({
        name,
        pitchUm: [0.2, 0.2],
        offsetUm: [0, 0],
        ohmPerUm: 1,
        ffPerUm: 0.1,
      })),
    },
    power: {
      powerPin: 'VDD',
      groundPin: 'VSS',
      rails: [{ layer: 'm1', widthUm: 0.2 }],
      straps: [{ layer: 'm2', widthUm: 1, pitchUm: 20, offsetUm: 2 }],
    },
  };
}

/** The path of the toy technology's file, beside its libraries, after `change` has edited its data. */
export function toyTechnology(change = () => {}, files = {}) {
  const data = toyData();
  change(data);
  const all = Object.entries({ ...TOY_FILES, 'toy.yaml': stringify(data), ...files });
  const folder = scratch(Object.fromEntries(all.map(([name, content]) => [path.join(AWKWARD, name), content])));
  return path.join(folder, AWKWARD, 'toy.yaml');
}

/** The toy technology with its files in two repositories, the second optional, and the mirror's content. */
export function remoteToy() {
  const sourceOf = (file) => (['ss.lib.gz', 'wires.rules'].includes(file) ? 'extra' : 'base');
  const data = { ...toyData((file) => `${sourceOf(file)}:${file}`), sources: {} };
  const mirror = {};
  for (const [name, content] of Object.entries(TOY_FILES)) {
    const source = sourceOf(name);
    const github = { repository: `toy/${source}`, commit: COMMIT };
    data.sources[source] ??= { github, folder: 'pdk', optional: source === 'extra', files: {} };
    data.sources[source].files[name] = sha256(content);
    mirror[`toy/${source}/${COMMIT}/pdk/${name}`] = content;
  }
  return { file: path.join(scratch({ 'toy.yaml': stringify(data) }), 'toy.yaml'), mirror };
}

/** Every file under a folder, by relative path, with its checksum. */
export function contents(folder) {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }) : [];
  const files = names.filter((name) => !name.includes('__pycache__') && fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, sha256(fs.readFileSync(path.join(folder, name)))]));
}
