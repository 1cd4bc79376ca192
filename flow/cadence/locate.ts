import type { Config } from '../config/schema.js';
import { InputError, ToolError } from '../errors.js';
import { captureOnce, findPrograms, lastLines } from '../install/programs.js';
import type { TechnologyFile } from '../tech/schema.js';
import { fold } from '../text/spelling.js';

export const STEPS = ['synth', 'floorplan', 'place', 'cts', 'route', 'finish'] as const;
export const TITLES = { genus: 'Genus', innovus: 'Innovus' } as const;

export type Step = (typeof STEPS)[number];
export type ToolName = keyof typeof TITLES;

export interface CadenceTool {
  name: ToolName;
  file: string;
  version: string;
}

function programOf(name: ToolName, config: Config): string | undefined {
  const named = config.tools[name];
  const [file] = findPrograms(named ?? name);
  if (named && !file) throw new InputError(`tools.${name}: there is no program ${named}.`);
  return file;
}

/** Innovus extracts wires from the figures of a LEF only down to this node. */
const LEAST_NODE_WITHOUT_QRC_NM = 32;

/** Why Innovus could not extract the wires of a run that goes as far as `to`, if so. */
export function extractionObstacle(
  tech: Pick<TechnologyFile, 'name' | 'nodeNm' | 'cadence'>,
  to = 'finish',
): string | undefined {
  const isRouted = ['route', 'finish'].includes(fold(to));
  const hasQrc = Object.keys(tech.cadence?.qrcFiles ?? {}).length > 0;
  if (!isRouted || hasQrc || tech.nodeNm >= LEAST_NODE_WITHOUT_QRC_NM) return undefined;
  return `Innovus cannot extract wires below ${LEAST_NODE_WITHOUT_QRC_NM} nm without a Quantus file, and ${tech.name} has no cadence.qrcFiles`;
}

/** Why `--backend auto` cannot take Genus and Innovus, if it cannot. It starts neither. */
export async function cadenceUnavailable(config: Config, tech: TechnologyFile): Promise<string | undefined> {
  const absent = (['genus', 'innovus'] as const).filter((name) => !programOf(name, config));
  if (absent.length > 0) return `${absent.map((name) => TITLES[name]).join(' and ')} not found`;
  if (!tech.cadence) return `${tech.name} has no cadence section`;
  const { to } = config;
  const isStep = to === undefined || STEPS.some((step) => fold(step) === fold(to));
  return isStep ? extractionObstacle(tech, to) : `Innovus cannot stop at ${to}`;
}

/** For a dry run the tool is only named, to be found on the machine that runs the scripts. */
export async function locateCadence(name: ToolName, config: Config, dryRun: boolean): Promise<CadenceTool> {
  if (dryRun) return { name, file: config.tools[name] ?? name, version: 'unknown' };
  const file = programOf(name, config);
  if (!file) {
    const remedy = `Name it in tools.${name}, or write the scripts for another machine with --dry-run.`;
    throw new ToolError(`${TITLES[name]} is not on PATH. ${remedy}`, 'missing');
  }
  const { text } = await captureOnce(file, ['-version']);
  const version = new RegExp(`${name}.*?(\\d+\\.\\d+-\\w+)`, 'i').exec(text)?.[1];
  if (version) return { name, file, version };
  throw new ToolError(`${file} -version does not give a version of ${TITLES[name]}:\n${lastLines(text)}`, 'missing');
}
