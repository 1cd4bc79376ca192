import type * as ECharts from 'echarts';
import { h } from './dom.js';

declare const echarts: typeof ECharts;

export type Option = ECharts.EChartsCoreOption;

/** What a chart's point carries besides its value. */
export interface Point {
  /** Lines of its tooltip; the first is the heading. */
  tip?: string[];
  /** Where a click on it leads. */
  href?: string;
}

/** A colour of the current theme, by the name of its custom property. */
export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

const ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;

/** How wide a chart draws a text. The library's own measure remembers widths from before the typeface arrived. */
export function textWidthPx(text: string, sizePx: number): number {
  ruler.font = `${sizePx}px ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

function theme(): object {
  const axis = {
    axisLine: { lineStyle: { color: colour('line-strong') } },
    axisTick: { show: false },
    axisLabel: { color: colour('muted'), hideOverlap: true },
    splitLine: { lineStyle: { color: colour('line') } },
    nameLocation: 'middle',
    nameGap: 30,
    nameTextStyle: { color: colour('muted') },
  };
  return {
    color: ['measured', 'second', 'third'].map(colour),
    textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
    legend: { top: 0, bottom: 'auto', textStyle: { color: colour('text') }, itemWidth: 13, itemHeight: 13 },
    ...{ valueAxis: axis, logAxis: axis, timeAxis: axis, categoryAxis: { ...axis, splitLine: { show: false } } },
  };
}

function withDefaults(option: Option): Option {
  return {
    animation: false,
    grid: { left: 4, right: 16, top: option.legend ? 38 : 14, bottom: 4, outerBoundsMode: 'same' },
    tooltip: {
      confine: true,
      extraCssText: 'max-width: 320px; white-space: normal; overflow-wrap: anywhere',
      backgroundColor: colour('surface'),
      textStyle: { color: colour('text'), fontSize: 13 },
      formatter: ({ data }: { data?: Point }) =>
        data?.tip ? data.tip.map((line, at) => h(at === 0 ? 'strong' : 'div', {}, line)) : '',
    },
    ...option,
  };
}

const options = new Map<HTMLElement, (widthPx: number) => Option>();

function draw(element: HTMLElement): void {
  const option = options.get(element);
  echarts.getInstanceByDom(element)?.dispose();
  if (!option || !element.isConnected) {
    options.delete(element);
    sizes.unobserve(element);
    return;
  }
  if (element.clientWidth === 0) return;
  const instance = echarts.init(element, theme(), { renderer: 'svg' });
  instance.setOption(withDefaults(option(element.clientWidth)));
  instance.on('click', ({ data }) => {
    const href = (data as Point | undefined)?.href;
    if (href) location.hash = href;
  });
}

// A chart is drawn once it has a size, and let go when it leaves the page, which takes its size away.
const sizes: ResizeObserver = new ResizeObserver((entries) => {
  for (const { target } of entries) draw(target as HTMLElement);
});

export function chart(label: string, heightPx: number, option: (widthPx: number) => Option): HTMLElement {
  const element = h('div', { class: 'chart', role: 'img', 'aria-label': label });
  element.style.height = `${heightPx}px`;
  options.set(element, option);
  sizes.observe(element);
  return element;
}

export function redrawCharts(): void {
  for (const element of options.keys()) draw(element);
}

export interface Bars {
  name: string;
  colour: string;
  values: readonly (number | null)[];
}

/** Horizontal bars with their values beside them. With `oneBarEach`, a category has a value in only one series. */
export function barChart(
  label: string,
  categories: readonly string[],
  series: readonly Bars[],
  format: (value: number) => string,
  oneBarEach = false,
): HTMLElement {
  const rowPx = oneBarEach ? 46 : series.length * 16 + 14;
  const labelPx = Math.min(130, 8 * Math.max(...categories.map(({ length }) => length)));
  const hasLegend = series.length > 1;
  const hasNegative = series.some(({ values }) => values.some((value) => value !== null && value < 0));
  return chart(label, categories.length * rowPx + (hasLegend ? 46 : 22), () => ({
    legend: hasLegend ? { selectedMode: false } : undefined,
    xAxis: {
      type: 'value',
      show: false,
      max: ({ max }: { max: number }) => Math.max(max, 0),
      boundaryGap: [hasNegative ? '40%' : 0, 0],
    },
    grid: { left: 4, right: 84, top: hasLegend ? 34 : 6, bottom: 8, outerBoundsMode: 'same' },
    yAxis: {
      type: 'category',
      inverse: true,
      data: categories,
      axisLabel: { interval: 0, width: labelPx, overflow: 'break', lineHeight: 13 },
    },
    series: series.map((bars) => ({
      type: 'bar',
      name: bars.name,
      barWidth: 13,
      barGap: oneBarEach ? '-100%' : '22%',
      itemStyle: { color: colour(bars.colour), borderRadius: 2 },
      data: bars.values.map((value, at) => ({
        value,
        tip: value === null ? undefined : [categories[at], `${bars.name}: ${format(value)}`],
        label: {
          show: value !== null,
          position: 'outside',
          color: colour(value !== null && value < 0 ? 'bad' : 'text'),
          formatter: () => format(value ?? 0),
        },
      })),
    })),
  }));
}
