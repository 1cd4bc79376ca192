/** Builds a design into a program that plays stimulus scripts. The compiler is called directly, so make is not needed. */
import fs from 'node:fs';
import path from 'node:path';
import { ToolError } from '../errors.js';
import { capture } from '../install/programs.js';
import type { StageContext } from '../runner/stage.js';
import { locateTool, type NamedTools, type Tool } from '../tools/locate.js';
import { compileCommand, nativeBuild } from '../tools/native.js';
import { CPP_FOLDER, cppVersion } from './native.js';

/** The program, in the folder of the build. */
export const MODEL_PROGRAM = 'model';

const BUILD_FOLDER = 'verilated';
/** Generated files are compiled in batches of about this size: each batch pays once for Verilator's headers. */
const BATCH_BYTES: number = 10 * 1024 * 1024;
const VERILATOR_FLAGS = [
  ...['--cc', '--prefix', 'Vmodel', '--Mdir', BUILD_FOLDER, '--no-timing', '--no-decoration'],
  ...['--x-assign', 'unique', '--x-initial', 'unique', '-Wno-fatal', '-Wno-lint', '-Wno-style'],
  ...['--output-split', '20000', '--output-split-cfuncs', '500'],
];

export interface VerilatorTools {
  verilator: Tool;
  cxx: Tool;
  /** For a stage's fingerprint. */
  versions: Record<string, string>;
}

export interface ModelSource {
  files: readonly string[];
  top: string;
  clockPort: string;
  /** The other ports that scripts use, with their widths. */
  ports: Readonly<Record<string, number>>;
}

export async function verilatorTools(named: NamedTools, progress?: (note: string) => void): Promise<VerilatorTools> {
  const cxx = await locateTool('cxx', named, progress);
  const verilator = await locateTool('verilator', named, progress);
  return { verilator, cxx, versions: { verilator: verilator.version, simulator: cppVersion() } };
}

async function includeFolder(verilator: Tool): Promise<string> {
  const { file, args, env } = verilator.command('--getenv', 'VERILATOR_ROOT');
  const root = env.VERILATOR_ROOT ?? (await capture(file, args)).text;
  const folder = path.join(root, 'include');
  if (!fs.existsSync(folder)) throw new ToolError(`Verilator's headers are not in ${folder}.`, 'missing');
  return folder;
}

function glue({ clockPort, ports }: ModelSource): string {
  const entries = Object.entries({ [clockPort]: 1, ...ports }).map(
    ([name, bits]) => `{"${name}", &model->${name}, ${bits}}`,
  );
  return `#include "Vmodel.h"
#include "model.hpp"
static Vmodel* model;
const ModelPort* createModel() {
  model = new Vmodel;
  static const ModelPort ports[] = {${entries.join(', ')}, {}};
  return ports;
}
void evaluateModel() { model->eval(); }
`;
}

function batches(folder: string, names: readonly string[]): string[][] {
  const result: string[][] = [];
  let bytes = BATCH_BYTES;
  for (const name of names) {
    if (bytes >= BATCH_BYTES) {
      result.push([]);
      bytes = 0;
    }
    result[result.length - 1].push(name);
    bytes += fs.statSync(path.join(folder, name)).size;
  }
  return result;
}

/** Leaves MODEL_PROGRAM in the context's folder. */
export async function buildModel(tools: VerilatorTools, source: ModelSource, context: StageContext): Promise<void> {
  const { verilator, cxx } = tools;
  const folder = path.join(context.dir, BUILD_FOLDER);
  const include = await includeFolder(verilator);
  const flags = ['-std=c++17', '-w', '-I', include, '-I', path.join(include, 'vltstd'), '-I', CPP_FOLDER];
  const harnessArgs = [...flags, '-O1', '-c', path.join(CPP_FOLDER, 'harness.cpp')];
  const harness = nativeBuild(cxx, 'verilator-harness.o', harnessArgs, `${cppVersion()} ${verilator.version}`);
  await harness.ensure(context);

  context.progress('Verilator');
  const invocation = verilator.command(...VERILATOR_FLAGS, '--top-module', source.top, ...source.files);
  await context.exec({ ...invocation, tool: 'Verilator', log: 'verilator.log', errorPattern: /^%Error/ });
  fs.writeFileSync(path.join(folder, 'glue.cpp'), glue(source));

  const names = fs.readdirSync(folder).filter((name) => name.endsWith('.cpp'));
  const jobs = batches(folder, names.sort());
  const objects = jobs.map((_, i) => path.join(BUILD_FOLDER, `batch${i}.o`));
  const queue = jobs.entries();
  const worker = async (): Promise<void> => {
    for (const [i, batch] of queue) {
      context.progress(`compiling the model, part ${i + 1} of ${jobs.length}`);
      const unit = path.join(BUILD_FOLDER, `batch${i}.cc`);
      fs.writeFileSync(path.join(context.dir, unit), batch.map((name) => `#include "${name}"\n`).join(''));
      // Optimising would take longer than any simulation here runs.
      const args = [...flags, '-O0', '-c', unit, '-o', objects[i]];
      await context.exec(compileCommand(cxx, args, `${unit}.log`));
    }
  };
  const ends = await Promise.allSettled(Array.from({ length: context.threads }, worker));
  for (const end of ends) if (end.status === 'rejected') throw end.reason;
  await context.exec(compileCommand(cxx, [...objects, harness.file, '-pthread', '-o', MODEL_PROGRAM], 'link.log'));
  // The sources stay, so that changed code can be checked against them without another build.
  for (const object of objects) fs.rmSync(path.join(context.dir, object), { force: true });
}
