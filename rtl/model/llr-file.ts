/** Frames of quantised LLRs as text: one frame a line, as signed whole numbers. `-0` is a negative zero. */
import { isTitle, isValue, type Row, rowsOf, wholeNumber } from '../code/number-rows.js';
import type { DecoderPlan } from '../code/types.js';
import { DesignError } from '../errors.js';
import { maxMagnitude, toWord } from './llr.js';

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

function frameOf({ line, fields }: Row, { code, root }: DecoderPlan, file: string): Uint8Array {
  const where = `${file}:${line}`;
  const max = maxMagnitude(root.bits);
  if (fields.length !== code.n) {
    throw new DesignError(
      `${where}: a frame of the (${code.n},${code.k}) code has ${code.n} LLRs, but this line has ${fields.length} ` +
        `field${fields.length === 1 ? '' : 's'}. Put one frame on each line, and choose the code with --design or --set design.n.`,
    );
  }
  return Uint8Array.from(fields, (field, column) => {
    const value = wholeNumber(field, where, `the quantised LLR in column ${column + 1}`);
    if (Math.abs(value) > max) {
      throw new DesignError(
        `${where}: the LLR in column ${column + 1} is ${value}, but ${root.bits} bits hold -${max} to ${max}. ` +
          'Saturate the values, or raise design.llrBits.',
      );
    }
    return toWord({ sign: Number(value < 0 || Object.is(value, -0)), magnitude: Math.abs(value) }, root.bits);
  });
}

/** Each frame's input words. Lines of words above the first frame are skipped, and `onHeading` gets their numbers. */
export function* llrFrames(
  text: string,
  plan: DecoderPlan,
  file: string,
  onHeading: (line: number) => void,
): Generator<Uint8Array> {
  let frames = 0;
  for (const row of rowsOf(text)) {
    if (frames === 0 && isHeading(row, plan.code.n)) {
      checkColumnOrder(row, plan.code.n, file);
      onHeading(row.line);
    } else {
      frames++;
      yield frameOf(row, plan, file);
    }
  }
  if (frames === 0) throw new DesignError(`${file} holds no frame: expected lines of ${plan.code.n} whole numbers.`);
}
