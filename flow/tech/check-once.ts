import { InputError } from '../errors.js';
import type { Progress } from '../install/home.js';
import { fileIdentity, readStamp, stampPath, tryWriteStamp } from '../install/stamp.js';
import type { YamlFile } from '../text/yaml-file.js';
import { formatProblems } from './read-file.js';
import type { TechnologyFile } from './schema.js';
import type { Technology } from './technology.js';

/** Throws if a technology does not agree with its Liberty and LEF. A pass holds until one of them changes. */
export async function checkOnce(file: YamlFile<TechnologyFile>, tech: Technology, progress?: Progress): Promise<void> {
  const read = [tech.techLef, ...tech.cellLefs, ...tech.corners.flatMap(({ libs }) => libs)];
  const stamp = stampPath('checked', [tech, read.map(fileIdentity)]);
  if (readStamp(stamp)) return;
  progress?.(`checking ${tech.name} against its Liberty and LEF`);
  const { checkTechnology } = await import('./check.js');
  const { errors, warnings } = checkTechnology(file.value, tech);
  if (errors.length > 0) throw new InputError(formatProblems(errors, file.locate).join('\n'));
  for (const warning of formatProblems(warnings, file.locate)) progress?.(`warning: ${warning}`);
  tryWriteStamp(stamp, true);
}
