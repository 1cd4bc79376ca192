/** Frames of numbers from a user's file: a frame a line, a value a line, a pasted array or a NumPy array. */
import type { NumberArray } from '../code/npy.js';
import { headingRemark, isTitle, isValue, type Row, realNumber, rowsOf } from '../code/number-rows.js';
import { pastedArrays } from '../code/pasted-arrays.js';
import type { PolarCode } from '../code/types.js';
import { DesignError } from '../errors.js';

type Size = Pick<PolarCode, 'n' | 'k'>;

export interface Frame {
  /** `-0` keeps its sign. */
  values: ArrayLike<number>;
  /** The file and place of a value, to open a message with, such as "f.txt:3: the LLR in column 2". */
  place(index: number): string;
}

const CHOOSE_CODE = 'choose the code with --design or --set design.n';

/** A line of N fields of which half are numbers is a damaged frame rather than a title. */
function isHeading(row: Row, n: number): boolean {
  return isTitle(row) && !(row.fields.length === n && 2 * row.fields.filter(isValue).length === n);
}

/** Numbered column names, such as llr0, llr1, llr10, show when a program has sorted or moved the columns. */
function checkColumnOrder({ line, fields }: Row, n: number, file: string): void {
  if (fields.length !== n) return;
  const numbers = fields.map((field) => Number(/^\D+(\d+)$/.exec(field)?.[1]));
  const at = numbers.findIndex((number, i) => number < numbers[i - 1]);
  if (at < 0 || numbers.some(Number.isNaN)) return;
  throw new DesignError(
    `${file}:${line}: column ${fields[at]} follows ${fields[at - 1]}. Put the LLRs in natural order.`,
  );
}

function wrongLength(where: string, found: string, { n, k }: Size, remedy: string): DesignError {
  return new DesignError(
    `${where}: a frame of the (${n},${k}) code has ${n} LLRs, but ${found}. ${remedy}, and ${CHOOSE_CODE}.`,
  );
}

function lineFrame({ line, fields }: Row, code: Size, file: string): Frame {
  const where = `${file}:${line}`;
  if (fields.length !== code.n) {
    const decimals = [2, 2 * code.n].includes(fields.length) ? ', write decimals with a point' : '';
    const found = `this line has ${fields.length} field${fields.length === 1 ? '' : 's'}`;
    throw wrongLength(where, found, code, `Put one frame or one value on each line${decimals}`);
  }
  return {
    values: fields.map((field, column) => realNumber(field, where, `the LLR in column ${column + 1}`)),
    place: (column) => `${where}: the LLR in column ${column + 1}`,
  };
}

/** Frames that follow one another with no regard to lines. */
function* runningFrames(rows: Iterable<Row>, code: Size, file: string, heading = 0): Generator<Frame> {
  let [values, lines, count]: [number[], number[], number] = [[], [], 0];
  for (const { line, fields } of rows) {
    for (const field of fields) {
      values.push(realNumber(field, `${file}:${line}`, 'an LLR'));
      lines.push(line);
      if (++count % code.n > 0) continue;
      const own = lines;
      yield { values, place: (index) => `${file}:${own[index]}: the LLR` };
      [values, lines] = [[], []];
    }
  }
  const remedy = `${headingRemark(heading)} Give whole frames`.trim();
  if (values.length > 0) throw wrongLength(file, `there are ${count} in all`, code, remedy);
}

function* columnRows(rows: Iterable<Row>, file: string): Generator<Row> {
  for (const row of rows) {
    if (row.fields.length > 1) {
      throw new DesignError(
        `${file}:${row.line}: the lines above have one value each, but this has ${row.fields.length}.`,
      );
    }
    yield row;
  }
}

function* startingWith(first: Row, rest: Iterable<Row>): Generator<Row> {
  yield first;
  yield* rest;
}

function* lineFrames(text: string, code: Size, file: string, note: (reading: string) => void): Generator<Frame> {
  const rest = rowsOf(text);
  let [first, heading] = [rest.next(), 0];
  for (; !first.done && isHeading(first.value, code.n); first = rest.next()) {
    checkColumnOrder(first.value, code.n, file);
    heading = first.value.line;
  }
  if (first.done) throw new DesignError(`${file} holds no frame: expected lines of ${code.n} numbers.`);
  if (heading > 0) note(`is taken to have a heading, up to line ${heading}`);
  const rows = startingWith(first.value, rest);
  if (first.value.fields.length > 1) for (const row of rows) yield lineFrame(row, code, file);
  else {
    note(`is read as one value a line, ${code.n} lines to a frame`);
    yield* runningFrames(columnRows(rows, file), code, file, heading);
  }
}

function* textFrames(text: string, code: Size, file: string, note: (reading: string) => void): Generator<Frame> {
  const arrays = pastedArrays(text, true);
  if (arrays.length === 0) yield* lineFrames(text, code, file, note);
  for (const { line, rows, lengths } of arrays) {
    // MATLAB also ends a row with the line.
    const isFrameALine = rows.every(({ fields }) => fields.length % code.n === 0 || fields.length === 1);
    const odd = lengths.find((length) => length !== code.n && length !== 1 && (lengths.length > 1 || !isFrameALine));
    if (odd) throw wrongLength(`${file}:${line}`, `a row of this array has ${odd}`, code, 'Make each frame a row');
    yield* runningFrames(rows, code, file);
  }
}

function* arrayFrames({ shape, values }: NumberArray, code: Size, file: string): Generator<Frame> {
  const sizes = shape.filter((size) => size !== 1);
  if (values.length === 0 || values.length % code.n > 0 || (sizes.length > 1 && sizes.at(-1) !== code.n)) {
    throw wrongLength(file, `the array's shape is (${shape.join(', ')})`, code, 'Make each frame a row');
  }
  for (let frame = 0; frame < values.length / code.n; frame++) {
    const place = (index: number): string => `${file}: the LLR at [${frame}, ${index}]`;
    const own = values.subarray(frame * code.n, (frame + 1) * code.n);
    if (own.some(Number.isNaN)) throw new DesignError(`${place(own.findIndex(Number.isNaN))} is not a number.`);
    yield { values: own, place };
  }
}

/** Each frame in turn. `note` is told what was assumed of the file's layout, in words that follow its name. */
export function llrFrames(
  content: string | NumberArray,
  code: Size,
  file: string,
  note: (reading: string) => void,
): Generator<Frame> {
  return typeof content === 'string' ? textFrames(content, code, file, note) : arrayFrames(content, code, file);
}
