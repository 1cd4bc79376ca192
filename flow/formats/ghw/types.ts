/** The strings and VHDL types at the start of a GHW file. */
import type { Bytes } from './bytes.js';

const KIND = {
  boolean: 22,
  enumeration: 23,
  integer: 25,
  long: 26,
  real: 27,
  physical: 28,
  longPhysical: 29,
  array: 31,
  record: 32,
  scalarSubtype: 34,
  arraySubtype: 35,
  openArraySubtype: 37,
  recordSubtype: 38,
  openRecordSubtype: 39,
} as const;

export interface Scalar {
  shape: 'scalar';
  kind: number;
  literals?: string[];
}

export interface Range {
  left: number;
  step: 1 | -1;
  length: number;
}

/** `ranges` is missing until a subtype gives them. `base` is the type that was declared. */
export interface ArrayType {
  shape: 'array';
  dimensions: number;
  element: Type;
  ranges?: Range[];
  base?: ArrayType;
}

interface RecordType {
  shape: 'record';
  fields: [string, Type][];
  base?: RecordType;
}

export type Type = Scalar | ArrayType | RecordType;

/** Each shares a start with the one before it, whose length follows that one. */
export function readStrings(bytes: Bytes): string[] {
  bytes.take(4);
  const [count] = [bytes.count(), bytes.count()];
  const strings = [''];
  for (let shared = 0; strings.length <= count; ) {
    let text = strings[strings.length - 1].slice(0, shared);
    let byte = bytes.byte();
    for (; byte % 128 >= 32; byte = bytes.byte()) text += String.fromCharCode(byte);
    strings.push(text);
    shared = byte % 32;
    for (let scale = 32; byte >= 128; scale *= 32) {
      byte = bytes.byte();
      shared += (byte % 32) * scale;
    }
  }
  bytes.expect('EOS');
  return strings;
}

export function readValue(bytes: Bytes, kind: number): number {
  if (kind === KIND.real) return bytes.take(8).readDoubleLE();
  return kind <= KIND.enumeration ? bytes.byte() : bytes.number(true);
}

export function isInteger({ kind }: Scalar): boolean {
  return kind === KIND.integer;
}

function readRange(bytes: Bytes): Range {
  const head = bytes.byte();
  const [left, right] = [readValue(bytes, head % 128), readValue(bytes, head % 128)];
  const step = head >= 128 ? -1 : 1;
  return { left, step, length: Math.max(0, step * (right - left) + 1) };
}

export function isBounded(type: Type): boolean {
  if (type.shape === 'scalar') return true;
  if (type.shape === 'record') return type.fields.every(([, field]) => isBounded(field));
  return type.ranges !== undefined && isBounded(type.element);
}

function readBounds(bytes: Bytes, type: Type): Type {
  const bounded = (part: Type): Type => (isBounded(part) ? part : readBounds(bytes, part));
  if (type.shape === 'scalar') return type;
  if (type.shape === 'record') {
    const base = type.base ?? type;
    return { ...base, base, fields: base.fields.map(([name, field]) => [name, bounded(field)]) };
  }
  // GHDL once left out the bounds of an array's elements, and then the next type follows.
  if ((bytes.peek() ?? 0) % 128 > KIND.longPhysical) return type;
  const base = type.base ?? type;
  const ranges = Array.from({ length: base.dimensions }, () => readRange(bytes));
  return { ...base, base, ranges, element: bounded(base.element) };
}

/** The first has the index 1. */
export function readTypes(bytes: Bytes, strings: readonly string[], version: number): Type[] {
  bytes.take(4);
  const types: Type[] = [];
  const type = (): Type => types[bytes.number() - 1] ?? bytes.fail('a type is unknown');
  const name = (): string => strings[bytes.number()];
  const list = <Item>(read: () => Item): Item[] => {
    const items: Item[] = [];
    for (let left = bytes.number(); left > 0; left--) items.push(read());
    return items;
  };
  const readType = (kind: number): Type => {
    switch (kind) {
      case KIND.boolean:
      case KIND.enumeration:
        return { shape: 'scalar', kind, literals: list(name) };
      case KIND.physical:
      case KIND.longPhysical:
        if (version > 0) list(() => [name(), bytes.number(true)]);
        return { shape: 'scalar', kind };
      case KIND.integer:
      case KIND.long:
      case KIND.real:
        return { shape: 'scalar', kind };
      case KIND.scalarSubtype: {
        const base = type();
        readRange(bytes);
        return base;
      }
      case KIND.array:
        return { shape: 'array', element: type(), dimensions: list(type).length };
      case KIND.record:
        return { shape: 'record', fields: list(() => [name(), type()]) };
      case KIND.arraySubtype:
      case KIND.recordSubtype:
        return readBounds(bytes, type());
      case KIND.openArraySubtype:
      case KIND.openRecordSubtype:
        return type();
      default:
        return bytes.fail(`no type is of the kind ${kind}`);
    }
  };
  for (let left = bytes.count(); left > 0; left--) {
    const kind = bytes.byte();
    name();
    types.push(readType(kind));
  }
  if (bytes.byte() !== 0) bytes.fail('the types do not end');
  return types;
}
