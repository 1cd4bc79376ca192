/** Cuts one scope out of a user's SAIF, and stretches its time to the run's clock. */

import { InputError } from '../errors.js';
import { chooseScope, TokenReader } from './recording.js';
import type { SaifDialect } from './simulator.js';
import type { RecordedStimulus } from './stimulus.js';

const MAX_DEPTH = 200;
const UNIT_PS: Readonly<Record<string, number>> = { s: 1e12, ms: 1e9, us: 1e6, ns: 1e3, ps: 1, fs: 1e-3 };

interface Activity {
  /** As the file spells it, with its escapes. */
  name: string;
  high: number;
  toggles: number;
}

interface Scope {
  name: string;
  nets: Activity[];
  children: Scope[];
}

export interface RecordedSaif {
  top: Scope;
  /** In the file's own unit, as are the times of the nets. */
  duration: number;
  cycles: number;
  clockHz: number;
}

function unescaped(name: string): string {
  return name.replace(/\\(.)/g, '$1');
}

class SaifReader {
  readonly header = new Map<string, string>();
  readonly root: Scope = { name: '', nets: [], children: [] };
  readonly tokens: TokenReader;

  constructor(file: string) {
    this.tokens = new TokenReader(file, 'SAIF', /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|[()]|"[^"]*"|(?:\\\S|[^\s()]){1,4096}/);
    if (this.take() !== '(' || this.take() !== 'SAIFILE') this.tokens.fail('it does not start with (SAIFILE');
    this.contents(this.root, 0);
  }

  private take(): string {
    let token = this.tokens.take();
    while (token.startsWith('//') || token.startsWith('/*')) token = this.tokens.take();
    return token;
  }

  /** Calls `read` with the first word of each list up to the closing bracket; it must read the rest of that list. */
  private lists(read: (word: string) => void): void {
    for (let token = this.take(); token !== ')'; token = this.take()) {
      if (token !== '(') this.tokens.fail(`expected a bracket, found "${token}"`);
      read(this.take());
    }
  }

  private rest(): string {
    let text = '';
    for (let depth = 1; ; ) {
      const token = this.take();
      if (token === '(') depth++;
      if (token === ')' && --depth === 0) return text;
      text += token;
    }
  }

  private net(name: string): Activity {
    const activity = { name, high: 0, toggles: 0 };
    this.lists((key) => {
      const text = this.rest();
      if (key !== 'T1' && key !== 'TC') return;
      if (!(Number(text) >= 0 && Number.isFinite(Number(text))))
        this.tokens.fail(`${key} must be a number, not "${text}"`);
      activity[key === 'T1' ? 'high' : 'toggles'] = Number(text);
    });
    return activity;
  }

  private contents(scope: Scope, depth: number): void {
    if (depth > MAX_DEPTH) this.tokens.fail(`instances are nested more than ${MAX_DEPTH} deep`);
    this.lists((keyword) => {
      if (keyword === 'NET' || keyword === 'PORT') this.lists((name) => scope.nets.push(this.net(name)));
      else if (keyword !== 'INSTANCE') this.header.set(keyword, this.rest());
      else {
        const first = this.take();
        const second = first.startsWith('"') ? this.take() : first;
        // The quoted field is the module's name, except in this flow's own files for OpenSTA.
        const name = second === 'flat' && first !== second ? first.slice(1, -1) : second;
        scope.children.push({ name: unescaped(name), nets: [], children: [] });
        this.contents(scope.children[scope.children.length - 1], depth + 1);
      }
    });
  }
}

function* descendants(scope: Scope, divider: string, prefix = ''): Generator<[string, Scope]> {
  for (const child of scope.children) {
    yield [prefix + child.name, child];
    yield* descendants(child, divider, prefix + child.name + divider);
  }
}

/** The recording's clock follows from the toggles of the clock port. */
export function readSaif(recording: RecordedStimulus, clockPort: string): RecordedSaif {
  const { root, header } = new SaifReader(recording.path);
  const clockOf = (scope: Scope): Activity | undefined => scope.nets.find(({ name }) => unescaped(name) === clockPort);
  const clocked = new Map([...descendants(root, '.')].filter(([, scope]) => clockOf(scope)));
  const top = clocked.get(chooseScope(recording, [...clocked.keys()], clockPort)) as Scope;
  const fail = (problem: string): never => {
    throw new InputError(`${recording.path} ${problem}.`);
  };
  const [, factor, unit] = /^([\d.]+)([munpf]?s)$/.exec(header.get('TIMESCALE') ?? '') ?? [];
  const duration = Number(header.get('DURATION'));
  const durationPs = duration * Number(factor) * UNIT_PS[unit];
  if (!(durationPs > 0 && Number.isFinite(durationPs))) fail('needs a TIMESCALE, such as 1 ns, and a DURATION above 0');
  const cycles = (clockOf(top)?.toggles ?? 0) / 2;
  if (cycles < 1) fail(`holds no whole cycle of the clock ${clockPort}`);
  if (top.children.length === 0) {
    fail(
      'has no cell pins in that scope. A SAIF must come from the final netlist; for a simulation of the RTL, give a VCD',
    );
  }
  return { top, duration, cycles, clockHz: (cycles * 1e12) / durationPs };
}

/** For cpp/statistics.hpp: the cycles, then each signal's path, the share of the time that it is high, and its toggles. */
export function* signalLines({ top, duration, cycles }: RecordedSaif): Generator<string> {
  yield String(cycles);
  for (const [prefix, scope] of [['', top] as const, ...descendants(top, '/')]) {
    for (const { name, high, toggles } of scope.nets) {
      yield `${prefix && `${prefix}/`}${name.replaceAll('\\', '')}\t${Math.min(high / duration, 1)}\t${toggles}`;
    }
  }
}

/** The lines of a SAIF with the same toggles per cycle at `clockHz`, whose outermost instance is `topName`. */
export function* rescaledSaif(
  saif: RecordedSaif,
  topName: string,
  clockHz: number,
  dialect: SaifDialect,
): Generator<string> {
  const durationPs = Math.round((saif.cycles * 1e12) / clockHz);
  const escaped = (name: string): string => name.replace(/\W/g, '\\$&');
  // Other names are those of nets, which OpenSTA cannot read and would not use.
  const isReadable = ({ name }: Activity): boolean => dialect === 'standard' || /^[A-Za-z_][\w$[\]\\.]*$/.test(name);

  function* nets(scope: Scope): Generator<string> {
    const kept = scope.nets.filter(isReadable);
    if (kept.length === 0) return;
    yield '(NET';
    for (const { name, high, toggles } of kept) {
      const highPs = Math.round(Math.min(high / saif.duration, 1) * durationPs);
      yield `(${name} (T0 ${durationPs - highPs}) (T1 ${highPs}) (TC ${Math.round(toggles)}))`;
    }
    yield ')';
  }
  function* nested(name: string, scope: Scope): Generator<string> {
    yield `(INSTANCE ${escaped(name)}`;
    yield* nets(scope);
    for (const child of scope.children) yield* nested(child.name, child);
    yield ')';
  }
  function* flattened(): Generator<string> {
    yield `(INSTANCE ${escaped(topName)}`;
    yield* nets(saif.top);
    for (const [name, scope] of descendants(saif.top, '/'))
      yield* [`(INSTANCE ${JSON.stringify(name)} flat`, ...nets(scope), ')'];
    yield ')';
  }

  yield `(SAIFILE\n(SAIFVERSION "2.0")\n(DIRECTION "backward")\n(DIVIDER / )\n(TIMESCALE 1 ps)\n(DURATION ${durationPs})`;
  yield* dialect === 'standard' ? nested(topName, saif.top) : flattened();
  yield ')';
}
