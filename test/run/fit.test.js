import { expect, test } from 'vitest';
import { forecast } from '../../flow/run/fit.js';

const stages = [
  { name: 'verify', needs: [], cost: { seconds: 900 } },
  { name: 'place', needs: [], cost: { seconds: 600, memoryMb: 4096, diskMb: 2048 } },
  { name: 'groute', needs: ['place'], cost: { seconds: 600, memoryMb: 9216, diskMb: 2048 } },
];

test('a run that cannot fit is warned of, with the time of its longest chain', () => {
  expect(forecast(stages, { memoryMb: 8000, diskMb: 3000 })).toEqual([
    { type: 'warning', message: expect.stringMatching(/groute may need 9\.00 GB of memory.*4\.00 GB of disk.*20 min/) },
  ]);
});

test('a long run that fits only gives its time, and a short one says nothing', () => {
  const room = { memoryMb: 16000, diskMb: 9000 };
  expect(forecast(stages, room)).toEqual([{ type: 'note', message: expect.stringMatching(/20 min/) }]);
  expect(forecast(stages, room, 'groute')[0].message).toMatch(/^Up to the end of groute, .*20 min/);
  expect(forecast([{ name: 'synth', needs: [] }], room)).toEqual([]);
});
