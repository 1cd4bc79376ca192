/** Reads NumPy's .npy format, versions 1 to 3, for arrays of real numbers and truth values. */
import { DesignError } from '../errors.js';

export interface NumberArray {
  shape: number[];
  /** With the last index running fastest. */
  values: Float64Array;
}

const MAGIC = '\x93NUMPY';

type Reader = (view: DataView, at: number, isLittle: boolean) => number;

function halfFloat(word: number): number {
  const [exponent, fraction] = [(word >> 10) & 31, (word & 1023) / 1024];
  const special = fraction ? Number.NaN : Number.POSITIVE_INFINITY;
  const magnitude = exponent === 31 ? special : (fraction + Math.sign(exponent)) * 2 ** (Math.max(exponent, 1) - 15);
  return word >> 15 ? -magnitude : magnitude;
}

const READERS: Readonly<Record<string, Reader>> = {
  b1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  u8: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)),
  f2: (view, at, isLittle) => halfFloat(view.getUint16(at, isLittle)),
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
};

function latin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

export function isNpy(bytes: Uint8Array): boolean {
  return latin1(bytes.subarray(0, MAGIC.length)) === MAGIC;
}

/** Where the value of this rank lies when the first index runs fastest. */
function fortranPlace(rank: number, shape: number[]): number {
  let [place, rest] = [0, rank];
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    place = place * shape[axis] + (rest % shape[axis]);
    rest = Math.floor(rest / shape[axis]);
  }
  return place;
}

export function parseNpy(bytes: Uint8Array, file: string): NumberArray {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const headerStart = bytes[MAGIC.length] === 1 ? 10 : 12;
  const damaged = new DesignError(`${file}: the .npy header is damaged.`);
  if (bytes.length < headerStart) throw damaged;
  const start = headerStart + (headerStart === 10 ? view.getUint16(8, true) : view.getUint32(8, true));
  const header = latin1(bytes.subarray(headerStart, Math.min(start, 2 ** 16)));
  const [, sizes] = /'shape':\s*\(([\d\s,L]*)\)/.exec(header) ?? [];
  if (sizes === undefined || start > bytes.length) throw damaged;
  const [, byteOrder, type = 'a record'] = /'descr':\s*'([<>|=]?)(\w+)'/.exec(header) ?? [];
  if (!Object.hasOwn(READERS, type)) {
    const remedy = type.startsWith('c') ? 'Save the real part' : 'Save a plain array of numbers';
    throw new DesignError(`${file}: the array's type is ${type}, which is no real number. ${remedy} with numpy.save.`);
  }
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  const count = shape.reduce((product, size) => product * size, 1);
  const size = Number(type.slice(1));
  if (bytes.length - start !== count * size) {
    throw new DesignError(
      `${file}: an array of shape (${shape.join(', ')}) takes ${count * size} bytes, but the file holds ${bytes.length - start}.`,
    );
  }
  const isFortran = /'fortran_order':\s*True/.test(header);
  const values = new Float64Array(count).map((_, rank) =>
    READERS[type](view, start + size * (isFortran ? fortranPlace(rank, shape) : rank), byteOrder !== '>'),
  );
  return { shape, values };
}
