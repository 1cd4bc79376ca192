import { isNumber } from './values.js';

const HEADING: RegExp = /^Timing Corner\s.*\bMin ID\b.*\bMax ID\b/;

/**
 * From the summary of `report_skew_groups`, in the report's unit: the latest arrival of the clock at a delay corner, and
 * how much sooner the earliest is. Null if the table, or that corner's late delays for setup, cannot be found.
 */
export function readSkew(text: string, corner: string): { skew: number; latency: number } | null {
  const lines = text.split(/\r?\n/);
  const at = lines.findIndex((line) => HEADING.test(line));
  if (at < 0) return null;
  // A cell may hold single spaces. The first is empty in a further row of the same corner.
  const cellsOf = (line: string): string[] => line.trimEnd().split(/ {2,}/);
  const headings = cellsOf(lines[at]);
  const delays: number[] = [];
  let current = '';
  for (const line of lines.slice(at + 2)) {
    if (/^-{4}|^\s*$/.test(line)) break;
    const cells = cellsOf(line);
    current = cells[0] || current;
    if (current !== `${corner}:setup.late` && current !== `${corner}:both.late`) continue;
    const found = ['Min ID', 'Max ID'].map((name) => cells[headings.indexOf(name)] ?? '');
    if (cells.length === headings.length && found.every(isNumber)) delays.push(...found.map(Number));
  }
  if (delays.length === 0) return null;
  const latency = Math.max(...delays);
  return { skew: Number((latency - Math.min(...delays)).toPrecision(12)), latency };
}
