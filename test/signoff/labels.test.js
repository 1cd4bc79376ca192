import fc from 'fast-check';
import { expect, it } from 'vitest';
import { placeLabels } from '../../signoff/dashboard/browser/labels.js';

const AREA = { x: 0, y: 0, width: 700, height: 350 };
const mark = (x, y, width = 140) => ({ at: [x, y], radius: 6, label: { width, height: 13 } });
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

it('puts every label inside the area, and on no mark or other label', () => {
  const anyMark = fc.tuple(fc.nat(700), fc.nat(350), fc.integer({ min: 20, max: 200 })).map((each) => mark(...each));
  const property = fc.property(fc.array(anyMark, { maxLength: 22, size: 'max' }), (marks) => {
    const boxes = placeLabels(marks, AREA).flatMap((placement) => placement?.box ?? []);
    const dots = marks.map(({ at: [x, y] }) => ({ x: x - 6, y: y - 6, width: 12, height: 12 }));
    for (const box of boxes) {
      expect(Math.min(box.x, box.y, 700 - box.x - box.width, 350 - box.y - box.height)).toBeGreaterThanOrEqual(0);
      expect([...boxes, ...dots].filter((other) => other !== box && overlap(box, other))).toEqual([]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it('labels a tight cluster in full, and leaves out a label that fits nowhere', () => {
  const cluster = Array.from({ length: 12 }, (_, at) => mark(300 + 25 * (at % 4), 150 + 25 * Math.floor(at / 4)));
  const placements = placeLabels([...cluster, mark(50, 50, 800)], AREA);
  expect(placements.map(Boolean)).toEqual([...cluster.map(() => true), false]);
});
