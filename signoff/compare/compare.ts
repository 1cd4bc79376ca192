import { formatChange, formatCount, formatSetting, MISSING, significant, withoutPadding, withUnit } from '../format.js';
import { describeActivity, markOf } from '../headline.js';
import { METRICS, type Metric, type MetricName, metricsOf } from '../metrics.js';
import type { RunResult } from '../result.js';
import { type Figures, type OperatingPoint, over, PAPER_POINT, SCALING_RULE, times } from '../scaling.js';
import type { Evidence, Table } from '../tables/table.js';
import { areaOf, type Entry, figuresAt } from './entry.js';
import { unfairness } from './fairness.js';
import { PAPER_CITATION } from './published.js';

type Values = Figures & { powerDensityWPerMm2: number | null } & Partial<Record<MetricName, number | null>>;

interface Side extends Omit<Entry, 'figures' | 'result'> {
  status: string | null;
  corner: string | null;
  parasitics: string | null;
  activity: string | null;
  violated: string[];
  figures: Values & { evidence: Evidence };
  scaled: (Values & { evidence: Evidence }) | null;
}

/** What `compare --json` prints. */
export interface Comparison {
  schema: 1;
  entries: Side[];
  /** The settings in which the runs differ, with one value for each entry. */
  settings: { key: string; values: unknown[] }[];
  scaledTo: (OperatingPoint & { rule: string }) | null;
  warnings: string[];
}

function valuesAt(entry: Entry, point?: OperatingPoint): Side['figures'] {
  const { evidence, figures } = figuresAt(entry, point);
  const others = !point && entry.result ? metricsOf(entry.result) : {};
  return { evidence, ...others, ...figures, powerDensityWPerMm2: over(figures.powerW, areaOf(figures)) };
}

/** The keys whose values are not the same in every record. */
export function differingKeys(records: readonly Readonly<Record<string, unknown>>[]): string[] {
  const keys = [...new Set(records.flatMap(Object.keys))].sort();
  return keys.filter((key) => new Set(records.map((record) => JSON.stringify(record[key] ?? null))).size > 1);
}

/** An imported run states few settings. The rest are unknown, and so no difference. */
function differingSettings(results: readonly RunResult[]): string[] {
  return differingKeys(results.map(({ settings }) => settings)).filter((key) => {
    const known = results.filter(({ provenance, settings }) => provenance.backend !== 'import' || key in settings);
    return differingKeys(known.map(({ settings }) => ({ [key]: settings[key] }))).length > 0;
  });
}

/** Without a `point`, entries are scaled to the paper's when they are not all at one node and voltage. */
export function compare(entries: readonly Entry[], point?: OperatingPoint): Comparison {
  const isAcross = new Set(entries.map(({ nodeNm, voltageV }) => `${nodeNm} ${voltageV}`)).size > 1;
  const target = point ?? (isAcross ? PAPER_POINT : undefined);
  const keys = differingSettings(entries.flatMap(({ result }) => result ?? []));
  return {
    schema: 1,
    entries: entries.map((entry) => {
      const { result, figures: _, ...facts } = entry;
      return {
        ...facts,
        status: result?.status ?? null,
        corner: result?.corner.used ?? null,
        parasitics: result?.parasitics ?? null,
        activity: result?.activity?.source ?? null,
        violated: result?.violations.map(({ name }) => name) ?? [],
        figures: valuesAt(entry),
        scaled: target ? valuesAt(entry, target) : null,
      };
    }),
    settings: keys.map((key) => ({ key, values: entries.map(({ result }) => result?.settings[key] ?? null) })),
    scaledTo: target ? { ...target, rule: SCALING_RULE } : null,
    warnings: unfairness(entries),
  };
}

const ROWS = Object.entries({
  ...METRICS,
  powerDensityWPerMm2: { label: 'Power density', better: 'lower', format: (w) => withUnit(times(w, 1000), 'mW/mm²') },
} satisfies Record<string, Metric>) as [keyof Values, Metric][];

/** Beside more columns than this, the changes would crowd out the figures. */
function showsChange(entries: readonly Entry[]): boolean {
  return entries.length > 1 && entries.length <= 4;
}

function figureRows(entries: readonly Entry[], sides: readonly Values[]): string[][] {
  return ROWS.flatMap(([name, { label, format }]) => {
    const values = sides.map((side) => side[name] ?? null);
    const cells = values.map((value, at) => {
      if (value === null) return MISSING;
      const { result, figures } = entries[at];
      const isOverCells = name.endsWith('PerMm2') && figures.dieAreaMm2 === null;
      const moved =
        showsChange(entries) && value !== values[0] && !name.endsWith('SlackNs')
          ? formatChange(values[0], value)
          : MISSING;
      const marks = (result ? markOf(result, name) : '') + (isOverCells ? ' (cells)' : '');
      const text = result ? format(value) : withoutPadding(format(value));
      return text + marks + (moved === MISSING ? '' : ` [${moved}]`);
    });
    return values.some((value) => value !== null) ? [[label, ...cells]] : [];
  });
}

const FACTS: Readonly<Record<string, (entry: Entry) => string | null | undefined>> = {
  Source: ({ origin }) => (origin === 'published' ? origin : `${origin} run`),
  Status: ({ result }) => result?.status,
  Technology: ({ technology, nodeNm, result }) => (result ? `${technology}, ${nodeNm} nm` : technology),
  Corner: ({ result, voltageV }) => `${result ? `${result.corner.used}, ` : ''}${voltageV} V`,
  'Block length': ({ n }) => formatCount(n),
  'Code rate': ({ rate }) => significant(rate, 2),
  'Latency in cycles': ({ depth }) => formatCount(depth),
  Stage: ({ stage }) => stage,
  Parasitics: ({ result }) => result?.parasitics,
  Activity: ({ result }) => result && describeActivity(result.activity),
};

/** What was compared, the settings that differ, the figures and, across technologies, the scaled figures. */
export function comparisonTables(entries: readonly Entry[], comparison: Comparison): Table[] {
  const { settings, scaledTo, warnings } = comparison;
  const columns = ['', ...entries.map(({ name }) => name)];
  const figures = (title: string, sides: readonly Side['figures'][], notes: string[]): Table => ({
    title,
    columns,
    evidence: sides.map(({ evidence }) => evidence),
    rows: figureRows(entries, sides),
    notes,
  });
  const hasPublished = entries.some(({ origin }) => origin === 'published');
  const tables: (Table | null)[] = [
    {
      title: 'Designs',
      columns,
      rows: Object.entries(FACTS)
        .map(([label, fact]) => [label, ...entries.map((entry) => fact(entry) ?? MISSING)])
        .filter(([, ...cells]) => cells.some((cell) => cell !== MISSING)),
    },
    {
      title: 'Settings that differ',
      columns,
      rows: settings.map(({ key, values }) => [key, ...values.map(formatSetting)]),
    },
    figures(
      'Figures',
      comparison.entries.map((side) => side.figures),
      [
        ...(showsChange(entries) ? [`In square brackets: the change from ${entries[0].name}.`] : []),
        ...(hasPublished ? [`Published figures are from, or worked out from, the tables of ${PAPER_CITATION}.`] : []),
        ...warnings.map((warning) => `Warning: ${warning}`),
      ],
    ),
    scaledTo &&
      figures(
        `Scaled to ${scaledTo.nodeNm} nm and ${scaledTo.voltageV} V`,
        comparison.entries.flatMap(({ scaled }) => scaled ?? []),
        [`A first-order projection by the paper's rule, not a measurement. ${scaledTo.rule}.`],
      ),
  ];
  return tables.filter((table): table is Table => table !== null && table.rows.length > 0);
}

/** One flat record for each entry's own figures, and another for its scaled ones. */
export function comparisonRecords({ entries, settings, scaledTo }: Comparison): Record<string, unknown>[] {
  return entries.flatMap(({ figures, scaled, violated, ...facts }, at) => {
    const own = Object.fromEntries(settings.map(({ key, values }) => [`settings.${key}`, values[at]]));
    const common = { ...facts, violated: violated.join(' ') };
    const isScaled = scaled && scaledTo && scaled.evidence !== figures.evidence;
    const second = isScaled
      ? [{ ...common, nodeNm: scaledTo.nodeNm, voltageV: scaledTo.voltageV, ...scaled, ...own }]
      : [];
    return [{ ...common, ...figures, ...own }, ...second];
  });
}
