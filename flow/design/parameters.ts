/** `rtl.parameters`, written into the top module as its defaults, so that every tool builds it under its own name. */
import { InputError } from '../errors.js';
import { suggest } from '../text/suggest.js';
import type { Design } from './design.js';
import { type ModuleText, modulesOf } from './verilog-text.js';

type Value = string | number | boolean;

interface Declared {
  name: string;
  isLocal: boolean;
  /** The span in the source from the end of the name and its dimensions to the end of the default, if there is one. */
  from: number;
  to: number;
}

/** The items of a list from `start` on, up to a semicolon or the bracket that closes it, as pairs of offsets. */
function items(text: string, start: number): [number, number][] {
  const found: [number, number][] = [];
  let [from, depth] = [start, 0];
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if ('([{'.includes(character)) depth++;
    if (')]}'.includes(character)) depth--;
    if (depth < 0 || character === ';') return [...found, [from, at]];
    if (depth > 0 || character !== ',') continue;
    found.push([from, at]);
    from = at + 1;
  }
  return found;
}

const DIRECTIVE = /`(?:ifn?def|elsif)\s+\w+|`(?:else|endif)\b|`line .*/g;

function declaredIn(text: string, start: number, offset: number, isLocal: boolean): Declared[] {
  let local = isLocal;
  return items(text, start).flatMap(([first, last]) => {
    // The branches of an `ifdef can each declare the parameter, with no comma between them.
    const item = text.slice(first, last);
    const cuts = [...item.matchAll(DIRECTIVE)].flatMap(({ 0: found, index }) => [index, index + found.length]);
    const edges = [0, ...cuts, item.length];
    return edges.flatMap((edge, at) => {
      const part = at % 2 === 0 ? item.slice(edge, edges[at + 1]).trimEnd() : '';
      const left = part.split('=')[0].trimEnd();
      const name = /([A-Za-z_][\w$]*)(?:\s*\[[^\]]*\])*$/.exec(left)?.[1];
      if (/\b(parameter|localparam)\b/.test(left)) local = isLocal || /\blocalparam\b/.test(left);
      const base = offset + first + edge;
      return name ? [{ name, isLocal: local, from: base + left.length, to: base + part.length }] : [];
    });
  });
}

function parametersOf({ header, body, headerStart }: ModuleText): Declared[] {
  const list = /#\s*\(/.exec(header);
  const inHeader = list ? declaredIn(header, list.index + list[0].length, headerStart, false) : [];
  const inBody = [...body.matchAll(/\b(?:parameter|localparam)\b/g)].flatMap(({ index }) =>
    declaredIn(body, index, headerStart + header.length, false),
  );
  // What a function or a block declares under the name of a parameter of the header is another thing.
  return [...inHeader, ...inBody.filter(({ name }) => !inHeader.some((other) => other.name === name))];
}

/** Text is a Verilog expression, except where the default is a string. */
function literal(value: Value, standing: string): string {
  if (typeof value === 'boolean') return value ? '1' : '0';
  const isBareString = typeof value === 'string' && /^\s*=\s*"/.test(standing) && !value.startsWith('"');
  return isBareString ? JSON.stringify(value) : String(value);
}

function check(top: string, names: readonly string[], declared: readonly Declared[]): void {
  const open = declared.filter(({ isLocal }) => !isLocal).map(({ name }) => name);
  for (const name of names.filter((each) => !open.includes(each))) {
    if (declared.some((each) => each.name === name)) {
      throw new InputError(`rtl.parameters: ${name} is a localparam of ${top}, so it cannot be set.`);
    }
    throw new InputError(`rtl.parameters: ${top} has no parameter "${name}". ${suggest(name, open)}`.trim());
  }
}

export function withParameters(
  sources: Design['sources'],
  top: string,
  values: Readonly<Record<string, Value>>,
): Design['sources'] {
  if (Object.keys(values).length === 0) return sources;
  const tops = modulesOf(sources).filter(({ name }) => name === top);
  // A wrong top is refused later, with the modules that there are.
  if (tops.length > 0) check(top, Object.keys(values), tops.flatMap(parametersOf));
  const changed = { ...sources };
  for (const module of tops.reverse()) {
    const { source, headerStart, header, body } = module;
    const end = headerStart + header.length + body.length;
    const original = changed[source];
    let text = original.slice(0, end);
    for (const { name, isLocal, from, to } of parametersOf(module).reverse()) {
      if (isLocal || !Object.hasOwn(values, name)) continue;
      const standing = text.slice(from, to);
      const lines = standing.replace(/[^\n]/g, '');
      text = `${text.slice(0, from)} = ${literal(values[name], standing)}${lines}${text.slice(to)}`;
    }
    const itself = new RegExp(`(?<![\\w$.])${top.replaceAll('$', '\\$&')}(?=\\s*#|\\s+[A-Za-z_])`, 'g');
    if (body.search(itself) < 0) {
      changed[source] = text + original.slice(end);
      continue;
    }
    // A module that instantiates itself does so with its own defaults, so a copy keeps them.
    const inner = (part: string): string => part.replace(itself, '$&_inner');
    const copy = `module ${top}_inner${inner(original.slice(headerStart, end))}endmodule\n`;
    changed[source] = `${text.slice(0, headerStart)}${inner(text.slice(headerStart))}${original.slice(end)}\n${copy}`;
  }
  return changed;
}
