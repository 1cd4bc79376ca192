import type { Backend } from '../backend.js';
import { cadenceUnavailable } from '../cadence/locate.js';
import type { Config } from '../config/schema.js';
import type { Executor } from '../engine/executor.js';
import { InputError } from '../errors.js';
import type { TechnologyFile } from '../tech/load.js';
import { fold } from '../text/spelling.js';
import { suggest } from '../text/suggest.js';

/** The configured back end and, when `auto` chose it, why. */
export async function chooseBackend(config: Config, tech: TechnologyFile): Promise<{ backend: Backend; why?: string }> {
  const obstacle = config.backend === 'auto' ? await cadenceUnavailable(config, tech) : undefined;
  const name = config.backend !== 'auto' ? config.backend : obstacle && tech.openFlow ? 'open' : 'cadence';
  if (name === 'open' && !tech.openFlow) {
    throw new InputError(`${tech.name} is described for Genus and Innovus only. Use --backend cadence.`);
  }
  const backend =
    name === 'open'
      ? (await import('../backends/open.js')).openBackend
      : (await import('../backends/cadence.js')).cadenceBackend;
  if (config.backend !== 'auto') return { backend };
  if (!obstacle) return { backend, why: 'Genus and Innovus were found' };
  return { backend, why: tech.openFlow ? obstacle : `${tech.name} supports no other` };
}

/** The step that `--to` names; by default the last. */
export function lastStep({ name, steps }: Backend, to: string | undefined): string {
  const step = to === undefined ? steps.at(-1) : steps.find((each) => fold(each) === fold(to));
  if (step) return step;
  throw new InputError(`--to: the ${name} back end cannot stop at ${to}. ${suggest(String(to), steps)}`);
}

/** Nothing stands for this machine. */
export async function chooseExecutor(config: Config): Promise<Executor | undefined> {
  return config.executor.kind === 'slurm' ? (await import('../engine/slurm.js')).slurmExecutor(config) : undefined;
}
