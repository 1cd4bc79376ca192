/** Reads GHDL's waveforms. The libraries that do so fail on arrays with two indices, anywhere in the test bench. */
import { type Dump, digits, type Step, type Variable } from '../vcd.js';
import { Bytes } from './bytes.js';
import {
  type ArrayType,
  isBounded,
  isInteger,
  type Range,
  readStrings,
  readTypes,
  readValue,
  type Scalar,
  type Type,
} from './types.js';

const MAGIC = 'GHDLwave\n';
const MEMBER = { end: 0, loop: 5, process: 13, endOfScope: 15, firstSignal: 16 } as const;
const INTEGER_BITS = 32;

/** GHW records each scalar on its own, by its number. */
interface Design {
  scopes: Dump['scopes'];
  scalars: Map<number, Scalar>;
  /** By a variable's code. */
  members: Map<string, number[]>;
}

/** Zero for a type that is not digital. */
function widthOf(type: Scalar): number {
  if (!type.literals) return isInteger(type) ? INTEGER_BITS : 0;
  return isLogic(type) ? 1 : Math.max(1, Math.ceil(Math.log2(type.literals.length)));
}

function isLogic({ literals = [] }: Scalar): boolean {
  return literals.length <= 9 && literals.includes("'0'") && literals.includes("'1'");
}

function bitsOf(type: Scalar, value: number): string {
  if (isLogic(type)) return digits(type.literals?.[value]?.[1] ?? 'x');
  return (value >>> 0).toString(2).padStart(widthOf(type), '0');
}

/** For an array whose vectors have lost their bounds. The scalars of its first signal are numbered in a row. */
function recoverBounds(bytes: Bytes, array: ArrayType): void {
  const start = bytes.at;
  let count = 1;
  for (const first = bytes.number(); bytes.number() === first + count; ) count++;
  bytes.at = start;
  const length = (array.ranges ?? []).reduce((left, range) => left / range.length, count);
  if (!Number.isInteger(length)) bytes.fail('an array has no bounds');
  array.element = { ...(array.element as ArrayType), ranges: [{ left: length - 1, step: -1, length }] };
}

function readDesign(bytes: Bytes, strings: readonly string[], types: readonly Type[]): Design {
  const design: Design = { scopes: new Map(), scalars: new Map(), members: new Map() };
  const codes = new Map<string, string>();
  const type = (): Type => types[bytes.number() - 1] ?? bytes.fail('a type is unknown');
  let order = 0;

  function addVariable(scope: string, name: string, scalar: Scalar, count: number): void {
    const members: number[] = [];
    while (members.length < count) members.push(bytes.number());
    for (const member of members) design.scalars.set(member, scalar);
    const width = count * widthOf(scalar);
    if (width === 0) return;
    const code = codes.get(members.join()) ?? `v${codes.size}`;
    codes.set(members.join(), code);
    design.members.set(code, members);
    const variable: Variable = { code, name, width, order: order++ };
    if (!design.scopes.get(scope)?.push(variable)) design.scopes.set(scope, [variable]);
  }

  function addArray(scope: string, name: string, [range, ...inner]: readonly Range[], element: Type): void {
    const isVector = inner.length === 0 && element.shape === 'scalar' && isLogic(element);
    if (isVector) addVariable(scope, name, element, range.length);
    for (let at = 0; at < range.length && !isVector; at++) {
      const each = `${name}[${range.left + at * range.step}]`;
      if (inner.length > 0) addArray(scope, each, inner, element);
      else addSignal(scope, each, element);
    }
  }

  function addSignal(scope: string, name: string, of: Type): void {
    if (of.shape === 'array' && !isBounded(of.element)) recoverBounds(bytes, of);
    if (of.shape === 'scalar') addVariable(scope, name, of, 1);
    else if (of.shape === 'record') for (const field of of.fields) addSignal(`${scope}.${name}`, ...field);
    else addArray(scope, name, of.ranges ?? bytes.fail(`${name} has no bounds`), of.element);
  }

  bytes.take(16);
  const path: string[] = [];
  for (let kind = bytes.byte(); kind !== MEMBER.end; kind = bytes.byte()) {
    if (kind === MEMBER.endOfScope) {
      path.pop();
      continue;
    }
    const name = strings[bytes.number()];
    if (kind >= MEMBER.firstSignal) addSignal(path.filter(Boolean).join('.'), name, type());
    else if (kind === MEMBER.loop) {
      const { kind: indexKind, literals } = type() as Scalar;
      const index = readValue(bytes, indexKind);
      path.push(`${name}(${literals?.[index] ?? index})`);
    } else if (kind !== MEMBER.process) path.push(name);
  }
  bytes.expect('EOH');
  return design;
}

/** A snapshot has every scalar, and a cycle those that changed, each by how many it lies after the one before. */
function* readChanges(bytes: Bytes, { scalars }: Design, values: number[]): Generator<[number, number[]]> {
  const all = [...scalars.keys()].sort((a, b) => a - b);
  const read = (member: number): void => {
    values[member] = readValue(bytes, (scalars.get(member) ?? bytes.fail('a signal is unknown')).kind);
  };
  for (let mark = bytes.mark(); mark === 'SNP' || mark === 'CYC'; mark = bytes.isAtEnd ? '' : bytes.mark()) {
    if (mark === 'SNP') bytes.take(4);
    let time = bytes.time();
    if (mark === 'SNP') {
      all.forEach(read);
      yield [time, all];
    }
    for (let later = mark === 'CYC' ? 0 : -1; later >= 0; later = bytes.number(true)) {
      const changed: number[] = [];
      for (let at = -1, gap = bytes.number(); gap > 0; gap = bytes.number()) {
        at += gap;
        read(all[at]);
        changed.push(all[at]);
      }
      time += later;
      yield [time, changed];
    }
    bytes.expect(mark === 'SNP' ? 'ESN' : 'ECY');
  }
}

function* readSteps(bytes: Bytes, design: Design, codes: ReadonlySet<string>): Generator<Step> {
  const users = new Map<number, string[]>();
  for (const code of codes) {
    for (const member of design.members.get(code) ?? []) users.set(member, [...(users.get(member) ?? []), code]);
  }
  const values: number[] = [];
  const bits = (member: number): string => bitsOf(design.scalars.get(member) as Scalar, values[member]);
  let step: Step = { time: 0, values: new Map() };
  for (const [time, changed] of readChanges(bytes, design, values)) {
    if (time !== step.time) {
      if (step.values.size > 0) yield step;
      step = { time, values: new Map() };
    }
    for (const code of new Set(changed.flatMap((member) => users.get(member) ?? []))) {
      step.values.set(code, (design.members.get(code) as number[]).map(bits).join(''));
    }
  }
  yield step;
}

/** `file` is for messages. */
export function readGhw(file: string, buffer: Buffer): Dump {
  const bytes = new Bytes(file, buffer);
  const header = bytes.take(16);
  if (header.toString('latin1', 0, MAGIC.length) !== MAGIC) bytes.fail('it does not start as one');
  bytes.expect('STR');
  const strings = readStrings(bytes);
  bytes.expect('TYP');
  const types = readTypes(bytes, strings, header[11]);
  // Which types are VHDL's own shows in their literals too.
  bytes.expect('WKT');
  for (bytes.take(4); bytes.byte() !== 0; ) bytes.number();
  bytes.expect('HIE');
  const design = readDesign(bytes, strings, types);
  return {
    unitPs: 1e-3,
    scopes: design.scopes,
    steps: (codes = new Set(design.members.keys())) => readSteps(new Bytes(file, buffer, bytes.at), design, codes),
  };
}
