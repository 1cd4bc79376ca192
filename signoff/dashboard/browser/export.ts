/** Saves a chart as a picture for a paper, or as its numbers. */
import { renderCsv } from '../../tables/csv.js';
import { h } from './dom.js';

export type Records = readonly Readonly<Record<string, unknown>>[];

function save(label: string, extension: string, type: string, text: string): void {
  const words = `${document.querySelector('h1')?.textContent ?? ''} ${label}`.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const href = URL.createObjectURL(new Blob([text], { type }));
  h('a', { href, download: `${words.join('-')}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Paper is white, whatever the page's theme. Nothing is painted meanwhile. */
function inLightTheme(make: () => string): string {
  const { dataset } = document.documentElement;
  const { theme } = dataset;
  dataset.theme = 'light';
  try {
    return make();
  } finally {
    dataset.theme = theme;
  }
}

/** The picture takes the typeface with it, since its labels were placed by that typeface's widths. */
function withTypeface(svg: string): string {
  const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]);
  const faces = rules.filter((rule) => rule instanceof CSSFontFaceRule).map(({ cssText }) => cssText);
  const style = `<style>${faces.join('')} text { font-variant-ligatures: none !important; }</style>`;
  return svg.replace(/<\/svg>\s*$/, () => `${style}</svg>\n`);
}

export function exportButtons(label: string, svg: () => string, records: () => Records): HTMLElement {
  const button = (format: string, click: () => void): HTMLElement =>
    h('button', { type: 'button', 'aria-label': `Save ${label} as ${format}`, click }, format);
  return h(
    'div',
    { class: 'export' },
    button('SVG', () => save(label, 'svg', 'image/svg+xml', withTypeface(inLightTheme(svg)))),
    button('CSV', () => save(label, 'csv', 'text/csv', `${renderCsv(records())}\n`)),
  );
}
