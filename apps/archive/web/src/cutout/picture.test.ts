import { expect, it } from 'vitest';
import { skyPositionAt } from './picture.js';

const picture = { width: 200, height: 100, pixelArcsec: 2, north: [0, 1], east: [-1, 0] } as const;

// The positions are astropy's, for a TAN projection about the picture's middle.
it.each([
  ['across 0h', { ra: 359.999, dec: -30 }, 0.05030709, -29.97499006],
  ['beside the pole', { ra: 10, dec: 89.98 }, 106.41878531, 89.9552752],
])('finds the position of a place %s', (_, centre, ra, dec) => {
  expect(skyPositionAt({ ...picture, centre }, [20, 95])).toEqual({
    ra: expect.closeTo(ra, 7),
    dec: expect.closeTo(dec, 7),
  });
});
