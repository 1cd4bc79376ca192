/** A user's own RTL as a design for the flow. */
import fs from 'node:fs';
import path from 'node:path';
import { readSaif } from '../activity/saif.js';
import { replayDump } from '../activity/vcd.js';
import type { Config } from '../config/schema.js';
import { InputError } from '../errors.js';
import { readText } from '../text/read-text.js';
import { suggest } from '../text/suggest.js';
import type { Design, RecordedStimulus } from './design.js';

type RtlSettings = NonNullable<Config['rtl']>;

const SOURCE_LIMIT_MB = 256;
const COMMENT_OR_STRING = /"(?:\\.|[^"\\\n])*"|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const INCLUDE = new RegExp(`\`include\\s*"([^"\\n]+)"|${COMMENT_OR_STRING.source}`, 'g');

/** Included files become part of the text, so that the cache sees them and the sources can be moved. */
function withIncludes(file: string, folders: readonly string[], open: readonly string[] = []): string {
  return readText(file, SOURCE_LIMIT_MB).replace(INCLUDE, (text: string, name: string | undefined) => {
    if (name === undefined) return text;
    const places = [path.dirname(file), ...folders].map((folder) => path.resolve(folder, name));
    const found = places.find((place) => fs.existsSync(place));
    // It may stand in an `ifdef that is off; if not, synthesis names it.
    if (!found) return text;
    return [file, ...open].includes(found) ? '' : `\n${withIncludes(found, folders, [file, ...open])}\n`;
  });
}

function readSources(files: readonly string[]): Design['sources'] {
  const folders = [...new Set(files.map((file) => path.dirname(file)))];
  const sources = new Map<string, string>();
  for (const file of new Set(files)) {
    if (/\.vhdl?$/i.test(file))
      throw new InputError(`rtl.files: ${file} is VHDL; only Verilog and SystemVerilog are read.`);
    let name = path.basename(file).replace(/^\W|[^\w.-]/g, '_');
    while (sources.has(name)) name = `_${name}`;
    sources.set(name, withIncludes(file, folders));
  }
  return Object.fromEntries(sources);
}

function checkNames(sources: Design['sources'], { top, clock }: RtlSettings): void {
  const text = Object.values(sources).join('\n').replace(COMMENT_OR_STRING, ' ');
  const headers = [...text.matchAll(/\bmodule\s+(?:automatic\s+)?([A-Za-z_][\w$]*)((?:\s*import[^;]*;)*[^;]*)/g)];
  const header = headers.find(([, name]) => name === top)?.[2];
  if (header === undefined) {
    const modules = headers.map(([, name]) => name);
    throw new InputError(`rtl.top: rtl.files hold no module "${top}". ${suggest(top, modules)}`.trim());
  }
  const words: string[] = header.match(/[A-Za-z_][\w$]*/g) ?? [];
  // A macro can hide a port.
  if (words.includes(clock) || header.includes('`')) return;
  const likely = words.filter((word) => /cl(oc)?k/i.test(word));
  throw new InputError(
    `rtl.clock: ${top} has no port "${clock}". ${likely.length > 0 ? suggest(clock, likely) : ''}`.trim(),
  );
}

/** Reads enough of the recording to refuse a wrong scope before any tool starts. */
function recording({ activity, scope, clock }: RtlSettings): RecordedStimulus | undefined {
  if (activity === undefined) {
    if (scope !== undefined) throw new InputError('rtl.scope is set, but there is no rtl.activity to look for it in.');
    return undefined;
  }
  const kind = /\.(vcd|saif)(\.gz)?$/i.exec(activity)?.[1].toLowerCase();
  if (kind !== 'vcd' && kind !== 'saif') {
    throw new InputError(`rtl.activity: ${activity} must end in .vcd or .saif, with .gz if it is compressed.`);
  }
  const stimulus: RecordedStimulus = { kind, path: activity, scope };
  (kind === 'vcd' ? replayDump : readSaif)(stimulus, clock);
  return stimulus;
}

export function userDesign({ rtl, power }: Config): Design {
  if (!rtl) throw new InputError('The settings have no rtl section.');
  if (power.stimulus === 'idle') {
    throw new InputError('power.stimulus: idle is for the generated decoder. For your own RTL, record an idle VCD.');
  }
  const sources = readSources(rtl.files);
  checkNames(sources, rtl);
  return {
    name: rtl.top,
    top: rtl.top,
    clockPort: rtl.clock,
    sources,
    pinHints: { top: [], bottom: [] },
    bitsPerCycle: rtl.bitsPerCycle,
    stimulus: recording(rtl),
    groups: [],
  };
}
