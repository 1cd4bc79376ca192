import { CLOSURES, type Method } from '../method.js';
import { type Figures, over, withEfficiencies } from '../scaling.js';
import { areaOf, type Entry } from './entry.js';

export const PAPER_CITATION =
  'Süral, Sezer, Kolağasıoğlu, Derudder and Bertrand, "Tb/s Polar Successive Cancellation Decoder 16nm ASIC ' +
  'Implementation" (arXiv:2009.09388, 2020)';

export const PAPER_URL = 'https://arxiv.org/abs/2009.09388';

const NOT_STATED = 'not stated';
const LEVELS = { synth: 'post-synthesis', finish: 'post-route', silicon: 'silicon' } as const;

interface Column extends Pick<Entry, 'name' | 'nodeNm' | 'voltageV' | 'n' | 'rate' | 'depth'> {
  /** The paper's synthesis table gives cell areas; its implementation table, die areas. */
  stage: 'synth' | 'finish' | 'silicon';
  gbps: number;
  megahertz: number;
  latencyNs: number | null;
  areaMm2: number;
  milliwatts: number | null;
  /** Printed for the paper's own decoder, from an area with more digits than its tables show. */
  printed?: Pick<Figures, 'energyPjPerBit' | 'areaEfficiencyGbpsPerMm2'>;
  /** What the paper tells of the method. */
  stated?: Partial<Method>;
}

function published({ gbps, megahertz, latencyNs, areaMm2, milliwatts, printed, stated, ...facts }: Column): Entry {
  const [technology, level] = [`${facts.nodeNm} nm`, LEVELS[facts.stage]];
  const figures = withEfficiencies({
    clockHz: megahertz * 1e6,
    throughputGbps: gbps,
    latencyNs,
    cellAreaMm2: facts.stage === 'synth' ? areaMm2 : null,
    dieAreaMm2: facts.stage === 'synth' ? null : areaMm2,
    powerW: over(milliwatts, 1000),
  });
  return {
    ...facts,
    origin: 'published',
    technology,
    level,
    method: {
      technology,
      corner: null,
      stage: level,
      closure: NOT_STATED,
      power: milliwatts === null ? null : NOT_STATED,
      constraints: NOT_STATED,
      margins: NOT_STATED,
      ...stated,
    },
    slowThroughputGbps: stated?.closure === CLOSURES.all ? gbps : null,
    figures: { ...figures, areaEfficiencyGbpsPerMm2: over(gbps, areaOf(figures)), ...printed },
  };
}

const OPSC = { nodeNm: 16, voltageV: 0.8, n: 1024, rate: 854 / 1024, depth: 60, gbps: 1229, megahertz: 1200 };

/** The paper does not say whether its simulation had delays. */
const PAPER_POWER = 'test-bench activity, delays not stated';

/** The paper's decoder after place and route. It closes at SSG 0.72 V and at TT 0.8 V. */
export const PAPER: Entry = published({
  ...OPSC,
  name: 'paper',
  stage: 'finish',
  latencyNs: 50,
  areaMm2: 0.79,
  milliwatts: 1167,
  printed: { energyPjPerBit: 0.95, areaEfficiencyGbpsPerMm2: 1554 },
  stated: { closure: CLOSURES.all, power: PAPER_POWER, margins: "the foundry's sign-off OCV" },
});

/** The columns of the paper's two comparison tables, before scaling. A rival has the paper's citation key as its name. */
export const PUBLISHED: readonly Entry[] = [
  PAPER,
  published({
    ...OPSC,
    name: 'paper-synthesis',
    stage: 'synth',
    latencyNs: 50,
    areaMm2: 0.47,
    milliwatts: 1072,
    printed: { energyPjPerBit: 0.87, areaEfficiencyGbpsPerMm2: 2590 },
    stated: { power: PAPER_POWER },
  }),
  published({
    ...{ name: 'Gross2017', stage: 'synth', nodeNm: 28, voltageV: 1, n: 1024, rate: 0.5, depth: 365 },
    ...{ gbps: 1275, megahertz: 1245, latencyNs: 290, areaMm2: 4.63, milliwatts: 8793 },
  }),
  // The table rounds 1024 bits at 2.5 MHz to 2.6 Gb/s, and scales the exact 2.56.
  published({
    ...{ name: 'Dizdar2017', stage: 'synth', nodeNm: 90, voltageV: 1.3, n: 1024, rate: null, depth: 1 },
    ...{ gbps: 2.56, megahertz: 2.5, latencyNs: 400, areaMm2: 3.21, milliwatts: 191 },
  }),
  published({
    ...{ name: 'Giard2017', stage: 'silicon', nodeNm: 28, voltageV: 0.9, n: 1024, rate: 0.85, depth: 283 },
    ...{ gbps: 9.23, megahertz: 451, latencyNs: 630, areaMm2: 0.35, milliwatts: 10.6 },
  }),
  published({
    ...{ name: 'Liu2018', stage: 'silicon', nodeNm: 16, voltageV: 0.9, n: 32768, rate: 0.85, depth: null },
    ...{ gbps: 4.44, megahertz: 1000, latencyNs: null, areaMm2: 0.35, milliwatts: null },
  }),
];

/** The paper's table of cell types, with its inverters among the combinational cells and clock latches as `clock`. */
export const PAPER_CLASSES: readonly { name: string; areaMm2: number; powerW: number }[] = [
  { name: 'sequential', areaMm2: 0.357327, powerW: 0.6162 },
  { name: 'combinational', areaMm2: 0.097683 + 0.004055, powerW: 0.2486 + 0.0353 },
  { name: 'buffer', areaMm2: 0.052087, powerW: 0.2614 },
  { name: 'clock', areaMm2: 0.000453, powerW: 0.006 },
];
