/** How an OpenROAD stage gets one of the flow's own programs. */
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command, Json, Stage, StageContext } from '../../runner/stage.js';
import type { Tool } from '../../tools/locate.js';
import { nativeBuild, versionOfSources } from '../../tools/native.js';

const ENGINES = fileURLToPath(new URL('../../engines', import.meta.url));

export interface NativeEngine {
  /** Its main file is `NAME.cpp`, in this folder of `flow/engines`. */
  name: string;
  folder: string;
  /** The environment variable that names the program to a stage's scripts. */
  variable: string;
  optimisation: string;
}

/** The stage with the program compiled before it runs, and named to each of its scripts. */
export function withEngine(stage: Stage, engine: NativeEngine, cxx: Tool | undefined): Stage {
  if (!cxx) return stage;
  const folder = path.join(ENGINES, engine.folder);
  const version = versionOfSources(folder, path.join(ENGINES, 'common'));
  const args = ['-std=c++17', engine.optimisation, path.join(folder, `${engine.name}.cpp`)];
  const program = nativeBuild(cxx, engine.name, args, version);
  const named = (command: Command): Command => ({
    ...command,
    env: { ...command.env, [engine.variable]: program.file },
  });
  return {
    ...stage,
    reads: { ...stage.reads, tools: { ...stage.reads.tools, [engine.name]: version } },
    command: stage.command && named(stage.command),
    async run(context: StageContext): Promise<Json> {
      await program.ensure(context);
      return stage.run({ ...context, exec: (command) => context.exec(named(command)) });
    },
  };
}
