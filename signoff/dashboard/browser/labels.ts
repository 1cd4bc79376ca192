/** Finds room for the labels of a scatter chart. The library can only hide those that overlap, or stack them all. */

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Spot = [x: number, y: number];

export interface Mark {
  at: Spot;
  radius: number;
  /** Without a size, the mark is only kept clear of. */
  label?: { width: number; height: number };
}

export interface Placement {
  box: Box;
  /** From the edge of the mark to the edge of the label. */
  leader: [Spot, Spot];
}

const LEADER_LENGTHS_PX = [5, 14, 24, 36, 50, 66, 84, 104];
const DIRECTIONS = 24;
const CLEARANCE_PX = 2;
/** Each round starts with the labels that the one before found no room for. */
const ROUNDS = 8;

function overlap(a: Box, b: Box): boolean {
  const isApart = (start: 'x' | 'y', size: 'width' | 'height'): boolean =>
    Math.max(a[start] - b[start] - b[size], b[start] - a[start] - a[size]) >= CLEARANCE_PX;
  return !isApart('x', 'width') && !isApart('y', 'height');
}

function within(inner: Box, { x, y, width, height }: Box): boolean {
  return inner.x >= x && inner.y >= y && inner.x + inner.width <= x + width && inner.y + inner.height <= y + height;
}

function boxOf({ at: [x, y], radius }: Mark): Box {
  return { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius };
}

/** A leader as a row of dots, so that it is kept clear like any box. */
function dotsOf([[x0, y0], [x1, y1]]: Placement['leader']): Box[] {
  const count = Math.ceil(Math.hypot(x1 - x0, y1 - y0) / 3);
  return Array.from({ length: count }, (_, i) => {
    const share = (i + 1) / count;
    return { x: x0 + share * (x1 - x0), y: y0 + share * (y1 - y0), width: 0, height: 0 };
  });
}

/** Nearest first and, at one distance, those that stand beside, over or under the mark before the slanted ones. */
function* placementsOf({ at: [x, y], radius, label }: Mark): Generator<Placement> {
  if (!label) return;
  const isSlanted = (turn: number): number => Number(turn % (DIRECTIONS / 4) !== 0);
  const turns = Array.from({ length: DIRECTIONS }, (_, turn) => turn).sort((a, b) => isSlanted(a) - isSlanted(b));
  for (const length of LEADER_LENGTHS_PX) {
    for (const turn of turns) {
      const [dx, dy] = [Math.cos, Math.sin].map((of) => Number(of((2 * Math.PI * turn) / DIRECTIONS).toFixed(6)));
      const along = (distance: number): Spot => [x + distance * dx, y + distance * dy];
      const end = along(radius + length);
      const corner = {
        x: end[0] + (label.width * (Math.sign(dx) - 1)) / 2,
        y: end[1] + (label.height * (Math.sign(dy) - 1)) / 2,
      };
      yield { box: { ...corner, ...label }, leader: [along(radius), end] };
    }
  }
}

type Placed = Map<Mark, Placement>;

/** The nearest place where a mark's label covers nothing, and unless `mayCross` its leader does not either. */
function placeOne(
  mark: Mark,
  marks: readonly Mark[],
  placed: Placed,
  area: Box,
  mayCross: boolean,
): Placement | undefined {
  const others = marks.filter((other) => other !== mark).map(boxOf);
  const taken = [...placed.values()].flatMap(({ box, leader }) => [box, ...dotsOf(leader)]);
  const forLabel = [...others, ...taken];
  // A leader cannot help starting under a mark that touches its own.
  const forLeader = mayCross ? [] : [...others.filter((other) => !overlap(other, boxOf(mark))), ...taken];
  const isClear = (box: Box, obstacles: readonly Box[]): boolean => !obstacles.some((other) => overlap(box, other));
  return [...placementsOf(mark)].find(
    ({ box, leader }) =>
      within(box, area) && isClear(box, forLabel) && dotsOf(leader).every((dot) => isClear(dot, forLeader)),
  );
}

/** For each mark, a place in `area` where its label covers no mark or label; none if there is no room. */
export function placeLabels(marks: readonly Mark[], area: Box): (Placement | undefined)[] {
  const crowding = ({ at: [x, y] }: Mark): number =>
    marks.reduce((sum, { at }) => sum + 1 / (1 + Math.hypot(at[0] - x, at[1] - y)), 0);
  const placeRest = (order: readonly Mark[], placed: Placed, mayCross: boolean): Placed => {
    for (const mark of order) {
      const placement = placed.get(mark) ?? placeOne(mark, marks, placed, area, mayCross);
      if (placement) placed.set(mark, placement);
    }
    return placed;
  };
  let order = marks.filter(({ label }) => label).sort((a, b) => crowding(b) - crowding(a));
  let best: Placed = new Map();
  for (let round = 0; round < ROUNDS && best.size < order.length; round++) {
    const placed = placeRest(order, new Map(), false);
    if (placed.size > best.size) best = placed;
    order = order.toSorted((a, b) => Number(placed.has(a)) - Number(placed.has(b)));
  }
  placeRest(order, best, true);
  return marks.map((mark) => best.get(mark));
}
