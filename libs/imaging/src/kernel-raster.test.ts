import fc from 'fast-check';
import { expect, it } from 'vitest';
import { KernelRaster } from './kernel-raster.js';
import { kernel } from './kernel.js';
import type { Raster } from './raster.js';
import { crop } from './region.js';

const SEEDED = { seed: 1, numRuns: 300 };
const tenths = fc.integer({ min: -30, max: 30 }).map((value) => value / 10);
const real = fc.oneof({ weight: 20, arbitrary: tenths }, fc.constantFrom(Infinity, -Infinity));
const orBlank = fc.oneof({ weight: 20, arbitrary: real }, fc.constant(NaN));

const rasters = (pixel: fc.Arbitrary<number>) =>
  fc
    .tuple(fc.integer({ min: 1, max: 15 }), fc.integer({ min: 1, max: 15 }))
    .chain(([width, height]) =>
      fc
        .array(pixel, { minLength: width * height, maxLength: width * height })
        .map((values): Raster => ({ width, height, pixels: Float32Array.from(values) })),
    );

const withCopy = (raster: Raster, check: (copy: KernelRaster) => void) =>
  kernel.use(() => check(KernelRaster.copyOf(kernel, raster)));

it('selects what sorting would, through ties and infinities, and moves nothing', () => {
  const property = fc.property(rasters(real), fc.nat(), (raster, draw) =>
    withCopy(raster, (copy) => {
      const place = draw % copy.count;
      expect(copy.nthSmallest(place)).toBe(raster.pixels.toSorted()[place]);
      expect(copy.toRaster()).toEqual(raster);
    }),
  );
  fc.assert(property, SEEDED);
});

it('compares pixels with a level that no float holds as doubles would, and passes over blanks', () => {
  const property = fc.property(rasters(orBlank), tenths, (raster, level) =>
    withCopy(raster, (copy) => {
      const values = [...raster.pixels].filter((value) => !Number.isNaN(value));
      expect(copy.countAbove(level)).toBe(values.filter((value) => value > level).length);
      expect(copy.countBelow(level)).toBe(values.filter((value) => value < level).length);
      expect([copy.least(), copy.greatest()]).toEqual([Math.min(...values), Math.max(...values)]);
      expect(copy.hasBlanks()).toBe(values.length < copy.count);
    }),
  );
  fc.assert(property, SEEDED);
});

it('crops any region, and counts nothing beyond it', () => {
  const property = fc.property(rasters(tenths), fc.nat(), fc.nat(), (raster, a, b) =>
    withCopy(raster, (copy) => {
      const [left, top] = [a % raster.width, b % raster.height];
      const region = {
        left,
        top,
        width: 1 + (b % (raster.width - left)),
        height: 1 + (a % (raster.height - top)),
      };
      const part = copy.cropped(region);
      expect(part.toRaster()).toEqual(crop(raster, region));
      expect(part.countAbove(-10)).toBe(region.width * region.height);
    }),
  );
  fc.assert(property, SEEDED);
});

it('finds the peaks inside the border, and of equal neighbours the first', () => {
  const property = fc.property(rasters(orBlank), tenths, (raster, level) =>
    withCopy(raster, (copy) => {
      const { width, height, pixels } = raster;
      const expected = [...pixels.keys()].filter((at) => {
        const [x, y] = [at % width, Math.floor(at / width)];
        const tops = (step: number) =>
          pixels[at] > pixels[at - step] && pixels[at] >= pixels[at + step];
        const isInside = x > 0 && y > 0 && x < width - 1 && y < height - 1;
        return isInside && pixels[at] > level && [1, width - 1, width, width + 1].every(tops);
      });
      expect(copy.peaks(level)).toEqual(expected);
    }),
  );
  fc.assert(property, SEEDED);
});
