import fc from 'fast-check';
import { expect, it } from 'vitest';
import { blur } from './index.js';
import { asMap, denseBlur } from './testing/dense.js';
import { anyRaster, draw } from './testing/samples.js';

it('blurs as the dense sum does', () => {
  fc.assert(
    fc.property(anyRaster, fc.constantFrom(0.4, 1, 2.7, 9), (raster, sigma) => {
      const { width, height } = raster;
      const expected = draw(width, height, denseBlur(width, height, asMap(raster), sigma)).pixels;
      const errors = blur(raster, sigma).pixels.map((value, at) => Math.abs(value - expected[at]));
      expect(Math.max(...errors)).toBeLessThan(1e-5);
    }),
    { seed: 3, numRuns: 40 },
  );
});
