/** Turns the signals of one scope of a value change dump into a script that replays them, cycle by cycle. */

import { InputError } from '../errors.js';
import { chooseScope, TokenReader } from './recording.js';
import type { Script } from './script.js';
import type { RecordedStimulus } from './stimulus.js';

const MAX_WIDTH: number = 1 << 20;
const CYCLES_PER_NOTE = 1000;

interface Variable {
  code: string;
  name: string;
  width: number;
}

export interface Dump {
  /** The variables of each scope, by its dotted path. */
  scopes: Map<string, Variable[]>;
  /** For each time, the new values by variable code. It can be read once. */
  steps: Iterable<{ time: number; values: Map<string, string> }>;
}

function section(tokens: TokenReader): string[] {
  const words: string[] = [];
  for (let word = tokens.take(); word !== '$end'; word = tokens.take()) words.push(word);
  return words;
}

function readScopes(tokens: TokenReader): Dump['scopes'] {
  const scopes: Dump['scopes'] = new Map();
  const path: string[] = [];
  for (let keyword = tokens.take(); keyword !== '$enddefinitions'; keyword = tokens.take()) {
    if (!keyword.startsWith('$')) tokens.fail(`expected a keyword such as $scope, found "${keyword}"`);
    const [type, ...words] = section(tokens);
    if (keyword === '$scope') path.push(words[0]?.replace(/^\\/, ''));
    if (keyword === '$upscope') path.pop();
    if (keyword !== '$var' || /real|string|event|parameter/.test(type)) continue;
    const [size, code, reference] = words;
    const width = Number(size);
    if (!reference || !Number.isInteger(width) || width < 1) tokens.fail('a $var needs a size, a code and a name');
    if (width > MAX_WIDTH) tokens.fail(`a signal has more than ${MAX_WIDTH} bits`);
    const name = reference.startsWith('\\') ? reference.slice(1) : reference.replace(/\[[\d:-]+\]$/, '');
    const variables = scopes.get(path.join('.')) ?? [];
    variables.push({ code, name, width });
    scopes.set(path.join('.'), variables);
  }
  return scopes;
}

function* readSteps(tokens: TokenReader): Dump['steps'] {
  let step = { time: 0, values: new Map<string, string>() };
  for (let word = tokens.next(); word !== undefined; word = tokens.next()) {
    if (/^[01xz]./i.test(word)) step.values.set(word.slice(1), word[0].toLowerCase());
    else if (/^b[01xz]+$/i.test(word)) step.values.set(tokens.take(), word.slice(1).toLowerCase());
    else if (/^#\d+$/.test(word)) {
      const time = Number(word.slice(1));
      if (time < step.time) tokens.fail('time runs backwards');
      if (time === step.time) continue;
      if (step.values.size > 0) yield step;
      step = { time, values: new Map() };
    } else if (word === '$comment') section(tokens);
    else if (/^[rs]/i.test(word)) tokens.take();
    else if (!word.startsWith('$')) tokens.fail(`expected a time or a value of 0, 1, x and z, found "${word}"`);
  }
  yield step;
}

export function readDump(file: string): Dump {
  const tokens = new TokenReader(file, 'VCD', /\S+/);
  return { scopes: readScopes(tokens), steps: readSteps(tokens) };
}

/** The signals of one scope. A bus that was dumped bit by bit is put together again. */
class Signals {
  private readonly parts = new Map<string, Variable[]>();
  private readonly namesOf = new Map<string, string[]>();
  private readonly values = new Map<string, string>();

  constructor(variables: readonly Variable[]) {
    for (const variable of variables) {
      const { name, code, width } = variable;
      const parts = this.parts.get(name) ?? [];
      // A port and its net can both be listed.
      if (parts.length > 0 && (width > 1 || parts[0].width > 1)) continue;
      parts.push(variable);
      this.parts.set(name, parts);
      this.namesOf.set(code, [...(this.namesOf.get(code) ?? []), name]);
    }
  }

  get names(): string[] {
    return [...this.parts.keys()];
  }

  /** Returns the names of those that changed. */
  update(values: ReadonlyMap<string, string>): Set<string> {
    const changed = new Set<string>();
    for (const [code, value] of values) {
      const names = this.namesOf.get(code);
      if (!names || this.values.get(code) === value) continue;
      this.values.set(code, value);
      for (const name of names) changed.add(name);
    }
    return changed;
  }

  bits(name: string): string {
    const extended = ({ code, width }: Variable): string => {
      const value = this.values.get(code) ?? 'x';
      return value.padStart(width, value[0] === '1' ? '0' : value[0]);
    };
    return (this.parts.get(name) ?? []).map(extended).join('');
  }
}

export interface Replay {
  /** It can be played once. */
  script: Script;
  /** Whole clock cycles in the recording, once the script has been read. */
  cycles(): number;
}

/** Throws at once for a wrong scope. Times do not matter: each edge of the clock is half a cycle of the run's clock. */
export function replayDump(recording: RecordedStimulus, clockPort: string): Replay {
  const { scopes, steps } = readDump(recording.path);
  const clocked = [...scopes].filter(([, variables]) => variables.some(({ name }) => name === clockPort));
  const scope = chooseScope(
    recording,
    clocked.map(([name]) => name),
    clockPort,
  );
  const signals = new Signals(scopes.get(scope) ?? []);
  let cycles = 0;

  function* script(): Script {
    yield `recorded ${signals.names.join(' ')}`;
    let level: string | undefined;
    // Lines are held back until their cycle is known to be whole.
    let held: string[] = [];
    let started = false;
    for (const { values } of steps) {
      const changed = signals.update(values);
      const clock = changed.delete(clockPort) ? signals.bits(clockPort) : undefined;
      if (clock === '1' && level === '0') {
        yield* held;
        yield started ? 'compare' : 'count';
        if (started && ++cycles % CYCLES_PER_NOTE === 0) yield `note cycle ${cycles} of the recording`;
        started = true;
        held = [];
      }
      if ((clock === '0' || clock === '1') && clock !== level) {
        held.push(`clock ${clock}`);
        level = clock;
      }
      for (const name of changed) held.push(`replay ${name} ${signals.bits(name)}`);
      if (changed.size > 0) held.push('settle');
    }
    if (cycles === 0)
      throw new InputError(`${recording.path} holds no whole cycle of the clock ${scope}.${clockPort}.`);
    yield 'stop';
    yield `reproduced ${Math.ceil(cycles / 2)} ${cycles}`;
  }

  return { script: script(), cycles: () => cycles };
}
