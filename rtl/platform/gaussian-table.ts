/** The straight segments by which cells/opsc_gaussian.v inverts the normal distribution. */
import { normalTail } from '../model/normal.js';
import { moduleText } from '../verilog/syntax.js';

/** From no leading zero to forty. The last octave also takes the probability of all that lies beyond it. */
const OCTAVES = 41;
const SEGMENTS = 8;
const FRACTION_STEPS = 1024;
const UNIT: number = 2 ** 13;

/** The magnitude that a standard normal variable exceeds with this probability. */
function magnitudeAt(probability: number): number {
  let [low, high] = [0, 8];
  while (high - low > 1e-7) {
    const middle = (low + high) / 2;
    if (2 * normalTail(middle) > probability) low = middle;
    else high = middle;
  }
  return low;
}

/** The line through the curve's two Gauss points, which is close to its least-squares fit. */
function fitSegment(octave: number, segment: number): { base: number; slope: number } {
  const curve = (within: number): number => UNIT * magnitudeAt(2 ** -octave * (1 - (segment + within) / SEGMENTS / 2));
  const offset = 0.5 / Math.sqrt(3);
  const [first, second] = [curve(0.5 - offset), curve(0.5 + offset)];
  const slope = Math.round((second - first) / (2 * offset));
  // A fraction stands for the middle of its step, and the product is rounded down.
  const base = (first + second) / 2 - slope / 2 + slope / FRACTION_STEPS / 2 + 0.5;
  return { base: Math.max(0, Math.round(base)), slope };
}

export function gaussianTableModule(): string {
  const rows = Array.from({ length: OCTAVES * SEGMENTS }, (_, address) => {
    const { base, slope } = fitSegment(Math.floor(address / SEGMENTS), address % SEGMENTS);
    return `  rows[${address}] = {16'd${base}, 10'd${slope}};`;
  });
  return moduleText(
    ['Where each segment of the inverse normal distribution starts, and how far it rises, in units of 2^-13.'],
    'opsc_gaussian_table',
    ['input  wire clk', 'input  wire [8:0] address', 'output reg  [15:0] base', 'output reg  [9:0] slope'],
    [
      `(* rom_style = "block" *) reg [25:0] rows [0:${rows.length - 1}];`,
      'always @(posedge clk) {base, slope} <= rows[address];',
      'initial begin',
      ...rows,
      'end',
    ],
  );
}
