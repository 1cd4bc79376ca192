import type { KeyPath } from '../text/schema-walk.js';
import { suggest } from '../text/suggest.js';
import type { Problem } from './cross-check.js';
import type { Lef } from './lef.js';
import type { Technology } from './technology.js';

interface LayerUse {
  at: KeyPath;
  name: string;
  type: 'ROUTING' | 'CUT';
  direction?: string;
}

function layerUses({ routing, power }: Technology): LayerUse[] {
  const uses = (at: KeyPath, names: readonly string[], extra: Partial<LayerUse> = {}): LayerUse[] =>
    names.map((name, index) => ({ at: [...at, index], name, type: 'ROUTING', ...extra }));
  const named = (items: readonly { name: string }[]): string[] => items.map(({ name }) => name);
  const layered = (items: readonly { layer: string }[]): string[] => items.map(({ layer }) => layer);
  return [
    ...uses(['routing', 'signalLayers'], routing.signalLayers),
    ...uses(['routing', 'clockLayers'], routing.clockLayers),
    ...Object.entries(routing.pinLayers).flatMap(([direction, names]) =>
      uses(['routing', 'pinLayers', direction], names, { direction }),
    ),
    ...uses(['routing', 'layers'], named(routing.layers)),
    ...uses(['routing', 'vias'], named(routing.vias), { type: 'CUT' }),
    ...uses(['power', 'rails'], layered(power.rails)),
    ...uses(['power', 'straps'], layered(power.straps)),
  ];
}

function layersOfType(lef: Lef, type: string): string[] {
  return [...lef.layers].filter(([, layer]) => layer.type === type).map(([name]) => name);
}

function useProblem({ name, type, direction }: LayerUse, lef: Lef): string | undefined {
  const layer = lef.layers.get(name);
  if (layer?.type !== type) {
    return `the LEF has no ${type.toLowerCase()} layer ${name}. ${suggest(name, layersOfType(lef, type))}`;
  }
  return direction && layer.direction !== direction ? `${name} is ${layer.direction} in the LEF.` : undefined;
}

function orderProblems({ routing, power }: Technology, lef: Lef): Problem[] {
  const stack = layersOfType(lef, 'ROUTING');
  const lists: [KeyPath, readonly string[]][] = [
    [['routing', 'signalLayers'], routing.signalLayers],
    [['routing', 'clockLayers'], routing.clockLayers],
    [['power', 'straps'], [...power.rails, ...power.straps].map(({ layer }) => layer)],
  ];
  return lists.flatMap(([at, names]) => {
    const known = names.filter((name) => stack.includes(name));
    const index = known.findIndex((name, place) => stack.indexOf(name) < stack.indexOf(known[place - 1]));
    return index < 0 ? [] : [{ at, text: `${known[index]} lies below ${known[index - 1]}; list from the bottom up.` }];
  });
}

function strapProblems({ power }: Technology): Problem[] {
  return power.straps.flatMap(({ widthUm, pitchUm, spacingUm = 0 }, index) =>
    2 * (widthUm + spacingUm) >= pitchUm
      ? [{ at: ['power', 'straps', index], text: `a power and a ground strap do not fit in a pitch of ${pitchUm} µm.` }]
      : [],
  );
}

/** Where the site, the routing and the power grid do not agree with the LEF. */
export function checkLayers(tech: Technology, lef: Lef): Problem[] {
  if (layersOfType(lef, 'ROUTING').length === 0) {
    return [{ at: ['techLef'], text: `${tech.techLef} defines no routing layer, so it is not a technology LEF.` }];
  }
  const site = { at: ['site'], text: `the LEF has no site ${tech.site}. ${suggest(tech.site, [...lef.sites])}` };
  const uses = layerUses(tech).flatMap((use) => {
    const text = useProblem(use, lef);
    return text ? [{ at: use.at, text }] : [];
  });
  return [...(lef.sites.has(tech.site) ? [] : [site]), ...uses, ...orderProblems(tech, lef), ...strapProblems(tech)];
}
