import { stringify } from 'yaml';
import { describeSettings, type SectionInfo } from './reference.js';
import { CONFIG_VERSION } from './schema.js';
import type { FlatSettings } from './settings.js';

function sectionLines({ name, help, settings }: SectionInfo, chosen: FlatSettings): string[] {
  const indent = name ? '  ' : '';
  const lines = settings.flatMap((setting) => {
    const value = chosen[name ? `${name}.${setting.key}` : setting.key];
    const line =
      value === undefined
        ? `# ${setting.key}: ${setting.default ?? ''}`
        : `${setting.key}: ${stringify(value, { collectionStyle: 'flow', lineWidth: 0 })}`;
    return [`${indent}## ${setting.help} (${setting.type})`, indent + line.trim()];
  });
  return name ? ['', `## ${help}`, `${name}:`, ...lines] : ['', ...lines];
}

/** A settings file that lists every setting with its help. Only the `chosen` ones are not commented out. */
export function starterFile(chosen: FlatSettings, jsonSchemaUrl: string): string {
  return [
    `# yaml-language-server: $schema=${jsonSchemaUrl}`,
    '## Settings for opsc-flow. To change one, remove the "# " before it; the value shown is its default.',
    '## Paths are relative to this file. Flags and --set override what is here.',
    ...describeSettings().flatMap((section) => sectionLines(section, { schema: CONFIG_VERSION, ...chosen })),
    '',
  ].join('\n');
}
