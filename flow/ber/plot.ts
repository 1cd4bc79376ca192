/** Error rates as an SVG picture. */
import { LineChart, type LineSeriesOption } from 'echarts/charts';
import { GridComponent, LegendComponent, TitleComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { BerResult, Curve } from './measure.js';
import { type Point, uncodedBer } from './points.js';
import { allCurves, curveName, resultTitle } from './report.js';

/** From the Okabe-Ito palette, which colour-blind readers can tell apart. */
const COLOURS: Record<Curve['widths'], string> = {
  float: '#000000',
  uniform: '#0072b2',
  paper: '#d55e00',
  search: '#009e73',
};
const LOWEST_DECADE = -16;
const UNCODED_SEGMENTS = 40;

type Pair = [ebn0Db: number, rate: number];

/** Rates are drawn as exponents on a linear axis, because the library's logarithmic one skips most decades. */
function line(name: string, color: string, data: Pair[], style: LineSeriesOption = {}): LineSeriesOption {
  const logData = data.filter(([, rate]) => rate > 0).map(([ebn0Db, rate]) => [ebn0Db, Math.log10(rate)]);
  return { type: 'line', name, color, data: logData, symbolSize: 6, ...style };
}

/** A vertical bar in the series of this name, so that it adds nothing to the legend. */
function errorBar(name: string, color: string, ebn0Db: number, ends: (number | null)[]): LineSeriesOption {
  const data = ends.map((rate): Pair => [ebn0Db, rate ?? 0]);
  return line(name, color, data, { symbol: 'rect', symbolSize: [7, 1], lineStyle: { width: 1 } });
}

function curveSeries(curve: Curve, result: BerResult): LineSeriesOption[] {
  const name = curveName(curve, result);
  const color = COLOURS[curve.widths];
  const points = curve.points.filter(({ fer }) => fer > 0);
  const pairs = (rate: (point: Point) => number): Pair[] => points.map((point) => [point.ebn0Db, rate(point)]);
  const fer = line(
    `FER, ${name}`,
    color,
    pairs((point) => point.fer),
    { symbol: 'circle' },
  );
  if (result.isBound) return [fer];
  return [
    fer,
    line(
      `BER, ${name}`,
      color,
      pairs((point) => point.ber),
      { symbol: 'emptyCircle', lineStyle: { type: 'dashed' } },
    ),
    ...points.flatMap((point) => [
      errorBar(`FER, ${name}`, color, point.ebn0Db, [point.ferLow, point.ferHigh]),
      errorBar(`BER, ${name}`, color, point.ebn0Db, [point.berLow, point.berHigh]),
    ]),
  ];
}

export function resultSvg(result: BerResult): string {
  const points = allCurves(result).flatMap((curve) => curve.points);
  const ebn0Db = points.map((point) => point.ebn0Db);
  const min = Math.ceil(2 * Math.min(...ebn0Db) - 1) / 2;
  const max = Math.floor(2 * Math.max(...ebn0Db) + 1) / 2;
  const lowest = Math.min(0.1, ...points.map((point) => point.berLow || point.ber).filter((rate) => rate > 0));
  const decades = -Math.max(Math.floor(Math.log10(lowest)), LOWEST_DECADE);
  const uncoded = Array.from({ length: UNCODED_SEGMENTS + 1 }, (_, i): Pair => {
    const db = min + ((max - min) * i) / UNCODED_SEGMENTS;
    return [db, uncodedBer(db)];
  });
  use([LineChart, GridComponent, LegendComponent, TitleComponent, SVGRenderer]);
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: 860, height: 540 });
  chart.setOption({
    animation: false,
    backgroundColor: '#ffffff',
    title: { text: resultTitle(result), subtext: result.isBound ? '' : 'Bars are 95% confidence intervals', left: 70 },
    legend: { orient: 'vertical', left: 665, top: 70, itemWidth: 30 },
    grid: { left: 75, right: 210, top: 70, bottom: 55 },
    xAxis: {
      type: 'value',
      name: 'Eb/N0 (dB)',
      nameLocation: 'middle',
      nameGap: 30,
      min,
      max,
      axisLine: { onZero: false },
    },
    yAxis: {
      type: 'value',
      name: result.isBound ? 'Error rate, at most' : 'Error rate',
      nameLocation: 'middle',
      nameGap: 50,
      min: -decades,
      max: 0,
      interval: 1,
      axisLine: { onZero: false },
      axisLabel: { formatter: (exponent: number) => (exponent === 0 ? '1' : `1e${exponent}`) },
    },
    series: [
      ...allCurves(result).flatMap((curve) => curveSeries(curve, result)),
      line('BER, uncoded BPSK', '#888888', uncoded, { symbol: 'none', lineStyle: { type: 'dotted' } }),
    ],
  });
  const svg = chart.renderToSVGString();
  chart.dispose();
  return `${svg}\n`;
}
