import fc from 'fast-check';
import { expect, it } from 'vitest';
import { project, unproject } from './hammer.js';

it.each([
  [180, 0, 0, 0],
  [0, 0, 2, 0],
  [360, 0, -2, 0],
  [77, 90, 0, -1],
  [90, 0, 1.0823922, 0],
])('puts RA %d, Dec %d at (%d, %d), with east to the left', (ra, dec, x, y) => {
  expect(project(ra, dec)).toEqual([expect.closeTo(x, 6), expect.closeTo(y, 6)]);
});

it('finds the position under any point of the map', () => {
  const ras = fc.double({ min: 0.01, max: 359.99, noNaN: true });
  const decs = fc.double({ min: -89, max: 89, noNaN: true });
  const roundTrip = fc.property(ras, decs, (ra, dec) => {
    expect(unproject(...project(ra, dec))).toEqual({
      ra: expect.closeTo(ra, 6),
      dec: expect.closeTo(dec, 6),
    });
  });
  fc.assert(roundTrip, { seed: 1 });
});

it('finds none in the corners', () => {
  expect(unproject(1.9, 0.9)).toBeUndefined();
});
