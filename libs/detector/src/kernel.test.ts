// Each loop of the kernel against the plainest way to the same result.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { blur, gaussianTaps } from '#cosfire';
import { findIslands, type Raster } from '#imaging';
import { inKernel, kernel, rasterAt } from './kernel.js';
import { Emission } from './source/emission.js';

const pixel = fc.oneof(
  { weight: 12, arbitrary: fc.integer({ min: -8, max: 0 }) },
  { weight: 6, arbitrary: fc.integer({ min: 1, max: 9 }) },
  fc.constant(NaN),
);
const side = fc.integer({ min: 1, max: 19 });
const skies = fc
  .tuple(side, side)
  .chain(([width, height]) =>
    fc
      .array(pixel, { minLength: width * height, maxLength: width * height })
      .map((values): Raster => ({ width, height, pixels: Float32Array.from(values) })),
  );

/** The memory is left dirty from one sky to the next, as it is in use. */
const forAnySky = (check: (sky: Raster) => void) =>
  fc.assert(
    fc.property(skies, (sky) => kernel.use(() => check(sky))),
    { seed: 1, numRuns: 200 },
  );

const placed = ({ width, pixels }: Raster) =>
  [...pixels].map((value, at) => ({ x: at % width, y: Math.floor(at / width), value }));
const litIn = (sky: Raster) => placed(sky).filter(({ value }) => value > 0);
const pixelsOf = (emission: Emission) =>
  Array.from({ length: emission.count }, (_, i) => emission.pixel(i));
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

it('lists the lit pixels, and their islands', () => {
  forAnySky((sky) => {
    const copy = inKernel(sky);
    expect(pixelsOf(Emission.above(copy))).toEqual(litIn(sky));
    const all = placed(sky);
    expect(Emission.islands(kernel.run.takeIslands(copy.address, 2)).map(pixelsOf)).toEqual(
      findIslands(sky, 0, 2).map((island) => [...island].map((at) => all[at])),
    );
  });
});

it('maps what is above the cut as it is, and what is below it smoothed', () => {
  const taps = Float32Array.from(gaussianTaps(1.5));
  const level = 0.5;
  forAnySky((sky) => {
    const bright = { ...sky, pixels: sky.pixels.map((value) => value + 4) };
    const capped = bright.pixels.map((value) => Math.min(Math.max(value, -level), level));
    const smooth = blur({ ...sky, pixels: capped }, 1.5).pixels;
    const { address } = inKernel(bright);
    const map = rasterAt(
      kernel.run.emissionMap(address, level, kernel.arena.copyIn(taps), taps.length - 1),
    );
    const errors = map.pixels.map(
      (value, at) =>
        value - (Math.max(smooth[at] - level / 2, 0) + Math.max(bright.pixels[at] - level, 0) || 0),
    );
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-5);
  });
});

it('multiplies the deviations from the mean with those a step away', () => {
  forAnySky((sky) => {
    const real = placed(sky).filter(({ value }) => !Number.isNaN(value));
    const mean = sum(real.map(({ value }) => value)) / real.length;
    const at = new Map(real.map(({ x, y, value }) => [`${x},${y}`, value - mean]));
    const deviations = kernel.run.deviationsOf(inKernel(sky).address, 5);
    for (const [dx, dy] of [
      [0, 0],
      [5, 0],
      [-5, 2],
      [3, -1],
    ]) {
      const products = real.map(
        ({ x, y, value }) => (value - mean) * (at.get(`${x + dx},${y + dy}`) ?? 0),
      );
      expect(kernel.run.laggedProduct(deviations, dx, dy)).toBeCloseTo(sum(products), 1);
    }
  });
});

it('sums each pixel of the sky under a source and its rim once', () => {
  forAnySky((sky) => {
    const copy = inKernel(sky);
    const seeds = placed(sky).filter(({ value }) => value > 8);
    for (const rim of [1, 2]) {
      const covered = placed(sky).filter(({ x, y }) =>
        seeds.some((seed) => Math.max(Math.abs(seed.x - x), Math.abs(seed.y - y)) <= rim),
      );
      expect(kernel.run.sumWithRim(Emission.above(copy, 8).address, copy.address, rim)).toBe(
        sum(covered.map(({ value }) => value || 0)),
      );
    }
  });
});

it('gives a hull that holds every pixel and has the same longest chord', () => {
  forAnySky((sky) => {
    const lit = litIn(sky);
    fc.pre(lit.length > 0);
    const hull = Emission.above(inKernel(sky)).hull();
    const corners = pixelsOf(hull);
    const sides = corners.flatMap((a, i) => {
      const b = corners[(i + 1) % corners.length];
      return lit.map(({ x, y }) => (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x));
    });
    expect(Math.min(...sides)).toBeGreaterThanOrEqual(0);
    const chords = lit.flatMap((a) => lit.map((b) => Math.hypot(2 * (a.x - b.x), a.y - b.y)));
    expect(kernel.run.longestChord(hull.address, 2, 0, 0, 1)).toBeCloseTo(Math.max(...chords), 9);
  });
});

it('lets every lit pixel vote once at each angle, for the line that it lies on', () => {
  const [angles, half] = [6, 15];
  forAnySky((sky) => {
    const votes = rasterAt(
      kernel.run.voteForLines(inKernel(sky).address, 0, 1, angles, half),
    ).toRaster();
    const lit = litIn(sky);
    for (let turn = 0; turn < angles; turn++) {
      const row = placed(votes).filter(({ y }) => y === turn);
      const angle = (turn * Math.PI) / angles;
      const offsets = lit.map(
        ({ x, y }) =>
          (x - sky.width / 2) * Math.cos(angle) + (y - sky.height / 2) * Math.sin(angle),
      );
      expect(sum(row.map(({ value }) => value))).toBe(lit.length);
      const voted = row.flatMap(({ x, value }) => Array<number>(value).fill(x - half));
      const errors = offsets.sort((a, b) => a - b).map((offset, i) => Math.abs(offset - voted[i]));
      expect(Math.max(0, ...errors)).toBeLessThan(0.501);
    }
  });
});

it('takes the same sample from a mirrored image', () => {
  forAnySky((sky) => {
    const turned = { ...sky, pixels: sky.pixels.toReversed() };
    const sampleOf = (raster: Raster, stride: number, band: number) =>
      rasterAt(kernel.run.sampleLattice(inKernel(raster).address, stride, band)).pixels.toSorted();
    expect(sampleOf(turned, 3, 0.2)).toEqual(sampleOf(sky, 3, 0.2));
    expect(sampleOf(sky, 1, 0.5)).toEqual(sky.pixels.filter(Number.isFinite).sort());
  });
});
