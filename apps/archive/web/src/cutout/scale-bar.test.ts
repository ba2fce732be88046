import { expect, it } from 'vitest';
import { scaleBar } from './scale-bar.js';

it.each([
  [150, 1.8, '1′', 60 / 270],
  [40, 1.8, '20″', 20 / 72],
  [100, 0.002, '50 mas', 0.25],
  [300, 45, '1°', 3600 / 13_500],
  [150, null, '20 px', 20 / 150],
])('marks %d pixels of %s″ with %s', (fieldPx, pixelArcsec, label, share) => {
  expect(scaleBar(fieldPx, pixelArcsec)).toEqual({ label, share: expect.closeTo(share, 9) });
});
