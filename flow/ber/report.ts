/** Error rates as tables and CSV. */
import { describeCode } from '../../signoff/decoder-summary.js';
import { formatCount, MISSING } from '../../signoff/format.js';
import { renderCsv } from '../../signoff/tables/csv.js';
import { renderTables } from '../../signoff/tables/render.js';
import type { Table } from '../../signoff/tables/table.js';
import type { BerResult, Curve } from './measure.js';
import type { Point } from './points.js';

const METHODS: Record<BerResult['engine'], string> = {
  float: 'simulated',
  fixed: 'simulated',
  platform: 'FPGA platform in Verilator',
  bound: 'upper bound by density evolution',
};

/** Such as "(1024,854) polar code, simulated". */
export function resultTitle({ n, k, engine }: BerResult): string {
  return `(${n},${k}) polar code, ${METHODS[engine]}`;
}

export function curveName({ widths }: Curve, { llrBits }: BerResult): string {
  return widths === 'float' ? 'floating point' : `${llrBits}-bit ${widths}`;
}

export function allCurves(result: BerResult): Curve[] {
  return [result, ...result.references];
}

function rate(value: number): string {
  return value === 0 ? '0' : value.toExponential(2);
}

function interval(low: number | null, high: number | null): string {
  return low === null || high === null ? MISSING : `${rate(low)} … ${rate(high)}`;
}

function loss({ lossDb, lossMarginDb }: Point): string {
  if (lossDb === null) return MISSING;
  return lossDb.toFixed(3) + (lossMarginDb === null ? '' : ` ± ${lossMarginDb.toFixed(3)}`);
}

function ratesTable(result: BerResult): Table {
  const title = `${resultTitle(result)}: ${curveName(result, result)}`;
  const gain = ({ codingGainDb }: Point): string => codingGainDb?.toFixed(2) ?? MISSING;
  if (result.isBound) {
    return {
      title,
      columns: ['Eb/N0 (dB)', 'FER and BER at most', 'Coding gain at least (dB)'],
      rows: result.points.map((point) => [String(point.ebn0Db), rate(point.fer), gain(point)]),
      notes: [
        'The bound is close to the true FER below about 1e-3. The true BER is lower: few bits of a bad frame are wrong.',
      ],
    };
  }
  return {
    title: `${title}, seed ${result.seed}`,
    columns: ['Eb/N0 (dB)', 'Frames', 'Errors', 'FER', '95% interval', 'BER', '95% interval', 'Coding gain (dB)'],
    rows: result.points.map((point) => [
      String(point.ebn0Db),
      formatCount(point.frames),
      formatCount(point.frameErrors),
      rate(point.fer),
      interval(point.ferLow, point.ferHigh),
      rate(point.ber),
      interval(point.berLow, point.berHigh),
      gain(point),
    ]),
    notes: result.interrupted ? ['Interrupted: these are the points that were finished.'] : [],
  };
}

function lossTable(result: BerResult): Table {
  const curves = allCurves(result);
  function cells({ widths, points }: Curve, ebn0Db: number): string[] {
    const point = points.find((candidate) => candidate.ebn0Db === ebn0Db);
    const fer = point ? rate(point.fer) : MISSING;
    return widths === 'float' ? [fer] : [fer, point ? loss(point) : MISSING];
  }
  return {
    title: `Frame error rates and losses against floating point${result.isBound ? ', from the bounds' : ''}`,
    columns: [
      'Eb/N0 (dB)',
      ...curves.flatMap((curve) => [curveName(curve, result), ...(curve.widths === 'float' ? [] : ['Loss (dB)'])]),
    ],
    rows: result.points.map(({ ebn0Db }) => [String(ebn0Db), ...curves.flatMap((curve) => cells(curve, ebn0Db))]),
    notes: result.isBound ? ['Eight bits on a fine scale stand in for floating point.'] : [],
  };
}

export function resultText(result: BerResult): string {
  const rates = ratesTable(result);
  const notes = [`${describeCode(result.decoder)}.`, ...(rates.notes ?? [])];
  return renderTables([{ ...rates, notes }, ...(result.references.length > 0 ? [lossTable(result)] : [])]);
}

/** A line for each point of each curve, which says what it is without the others. */
export function resultCsv(result: BerResult): string {
  const { n, k, llrBits, isBound } = result;
  const { systematic } = result.decoder;
  const records = allCurves(result).flatMap(({ widths, llrScale, points }) =>
    points.map((point) => ({ n, k, llrBits, widths, isBound, ...point, llrScale, systematic })),
  );
  return `${renderCsv(records)}\n`;
}
