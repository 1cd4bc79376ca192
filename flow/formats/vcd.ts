/** Reads value change dumps as simulators really write them, which is often not as the standard has it. */
import { readText } from '../text/read-text.js';
import { RECORDING_LIMIT_MB, TokenReader, timescalePs } from './tokens.js';

const MAX_WIDTH: number = 1 << 20;
const NOT_DIGITAL = /real|string|event|parameter/;
/** These hold values, and so end the header where a file lacks `$enddefinitions`. */
const BODY = /^(\$dump(vars|all|on|off)$|#\d)/;
const HEADER = /^\$(date|version|comment|timescale|scope|upscope|var|attrbegin|attrend|timezero)$/;

export interface Variable {
  code: string;
  /** With any indices of an array or a bit, such as `llr[2]`, but without a range. */
  name: string;
  /** The left index of its range, if it has one. */
  left?: number;
  width: number;
  /** Its place among all variables. */
  order: number;
}

export interface Step {
  time: number;
  /** By code, in 0, 1 and x. A value may lack its leading digits; see `widened`. */
  values: Map<string, string>;
}

export interface Dump {
  /** NaN if the file does not say. */
  unitPs: number;
  /** The digital variables of each scope, by its dotted path. */
  scopes: Map<string, Variable[]>;
  /** The changes of these variables, or of all. Where the dump is switched off, they are x. */
  steps(codes?: ReadonlySet<string>): Iterable<Step>;
}

export function widened(value: string, width: number): string {
  return value.padStart(width, value[0] === 'x' ? 'x' : '0').slice(-width);
}

/** Of VHDL's nine values, the weak ones are levels too. */
export function digits(text: string): string {
  if (/^[01]*$/.test(text)) return text || 'x';
  return text.replace(/h/gi, '1').replace(/l/gi, '0').replace(/[^01]/g, 'x');
}

function section(tokens: TokenReader): string[] {
  const words: string[] = [];
  for (let word = tokens.take(); word !== '$end'; word = tokens.take()) words.push(word);
  return words;
}

function variableOf(tokens: TokenReader, [size, code, ...words]: string[], order: number): Variable {
  const width = Number(size);
  if (words.length === 0 || !Number.isInteger(width) || width < 0)
    tokens.fail('a $var needs a size, a code and a name');
  if (width > MAX_WIDTH) tokens.fail(`a signal has more than ${MAX_WIDTH} bits`);
  const reference = words.join('').replace(/^\\/, '');
  const range = /[[(](-?\d+):-?\d+[\])]$/.exec(reference);
  return { code, name: reference.slice(0, range?.index), left: range ? Number(range[1]) : undefined, width, order };
}

function readHeader(tokens: TokenReader): Omit<Dump, 'steps'> {
  const header: Omit<Dump, 'steps'> = { unitPs: Number.NaN, scopes: new Map() };
  const path: string[] = [];
  for (let order = 0; ; order++) {
    const start = tokens.at;
    const keyword = tokens.take();
    if (keyword === '$enddefinitions' || BODY.test(keyword)) {
      tokens.at = start;
      return header;
    }
    if (!keyword.startsWith('$')) tokens.fail(`expected a keyword such as $scope, found "${keyword}"`);
    // An unknown keyword may lack its $end.
    while (!HEADER.test(keyword) && !/^\$/.test(tokens.peek() ?? '$')) tokens.take();
    if (!HEADER.test(keyword)) continue;
    const [type = '', ...words] = section(tokens);
    if (keyword === '$timescale') header.unitPs = timescalePs(type + words.join(''));
    if (keyword === '$scope') path.push(words.join('').replace(/^\\/, ''));
    if (keyword === '$upscope') path.pop();
    if (keyword !== '$var' || NOT_DIGITAL.test(type)) continue;
    const variable = variableOf(tokens, words, order);
    const scope = path.filter(Boolean).join('.');
    if (variable.width > 0 && !header.scopes.get(scope)?.push(variable)) header.scopes.set(scope, [variable]);
  }
}

function* readSteps(tokens: TokenReader, codes: ReadonlySet<string>): Generator<Step> {
  let step: Step = { time: 0, values: new Map() };
  const change = (value: string, code: string | undefined): void => {
    if (code !== undefined && codes.has(code)) step.values.set(code, digits(value));
  };
  let written = 0;
  for (let word = tokens.next(); word !== undefined; word = tokens.next()) {
    if (/^[01xzuwhl-]/i.test(word)) change(word[0], word.slice(1) || tokens.next());
    // PyMTL leaves Python's own 0b in front.
    else if (/^b(0b)?[01xzuwhl-]*$/i.test(word)) change(word.replace(/^b(0b)?/i, ''), tokens.next());
    else if (/^#\d+(\.\d*)?$/.test(word)) {
      const time = Number(word.slice(1));
      if (time === written) continue;
      written = time;
      if (step.values.size > 0) yield step;
      // What comes later in the file never happens earlier.
      step = { time: Math.max(time, step.time), values: new Map() };
    } else if (word === '$comment') section(tokens);
    else if (word === '$dumpoff') for (const code of codes) change('x', code);
    else if (/^[rs]/i.test(word)) tokens.next();
    // A simulation that was stopped may have written half of its last word.
    else if (!word.startsWith('$') && tokens.peek() !== undefined)
      tokens.fail(`expected a time or a value, found "${word}"`);
  }
  yield step;
}

/** `file` is for messages, if the text is given. */
export function readVcd(file: string, text: string = readText(file, RECORDING_LIMIT_MB)): Dump {
  const tokensFrom = (at: number): TokenReader => new TokenReader(file, 'VCD', /\S+/, text, at);
  const tokens = tokensFrom(0);
  const header = readHeader(tokens);
  const all = (): Set<string> => new Set([...header.scopes.values()].flat().map(({ code }) => code));
  return { ...header, steps: (codes = all()) => readSteps(tokensFrom(tokens.at), codes) };
}
