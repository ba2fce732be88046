import { describe, expect, it } from 'vitest';
import { clean, estimateNoise, findIslands, type Raster, resample } from '#imaging';
import { NOISE_JY_PER_BEAM } from './noise.js';
import { type Shape, simulateNoise, simulateSource } from './source.js';

const shapes: Shape[] = ['compact', 'fri', 'frii', 'bent', 'x-shaped', 'ring'];
const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);
const peakOf = ({ pixels }: Raster) => pixels.reduce((a, b) => Math.max(a, b));
const sumOf = ({ pixels }: Raster) => pixels.reduce((a, b) => a + b);
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

function correlation(a: Float32Array, b: Float32Array) {
  const dot = (x: Float32Array, y: Float32Array) => x.reduce((sum, v, i) => sum + v * y[i], 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

/** The light-weighted mean of a function of the offset from the centre, along and across 0°. */
function moment(image: Raster, of: (x: number, y: number) => number) {
  const weighted = image.pixels.map((v, i) => v * of((i % 150) - 74.5, Math.floor(i / 150) - 74.5));
  return sumOf({ ...image, pixels: weighted }) / sumOf(image);
}

describe('simulateNoise', () => {
  it.each([1, 1.8, 4])("has FIRST's level at %d″ pixels", (pixelArcsec) => {
    const spreads = seeds(9).map(
      (seed) => estimateNoise(simulateNoise({ seed, pixelArcsec })).spread,
    );
    expect(median(spreads) / NOISE_JY_PER_BEAM).toBeCloseTo(1, 1);
  });

  it("has FIRST's grain", () => {
    const atLag = (lag: number) =>
      median(
        seeds(9).map((seed) => {
          const { pixels } = simulateNoise({ seed });
          return correlation(pixels.subarray(lag), pixels.subarray(0, -lag));
        }),
      );
    expect([1, 2, 3].map(atLag)).toEqual([0.75, 0.38, 0.22].map((r) => expect.closeTo(r, 1)));
  });
});

describe('simulateSource', () => {
  it.each(shapes)('draws a %s source that cleaning finds, the same for a seed', (shape) => {
    const found = seeds(20).filter((seed) => clean(simulateSource({ shape, seed })));
    expect(found.length).toBeGreaterThanOrEqual(19);
    const [first, again, other] = [1, 1, 2].map((seed) => simulateSource({ shape, seed }).pixels);
    expect(Buffer.from(again.buffer).equals(Buffer.from(first.buffer))).toBe(true);
    expect(Buffer.from(other.buffer).equals(Buffer.from(first.buffer))).toBe(false);
  });

  it.each(shapes)('gives a %s source the peak that is asked for', (shape) => {
    const image = simulateSource({ shape, seed: 3, peakSnr: 100, noise: false, pixelArcsec: 0.6 });
    expect(Math.abs(peakOf(image) / NOISE_JY_PER_BEAM - 100)).toBeLessThan(3);
  });

  it('draws compact sources as wide as the 5.4″ beam, or barely wider', () => {
    const widths = seeds(21).map((seed) => {
      const image = simulateSource({ shape: 'compact', seed, noise: false });
      return 1.8 * 2.3548 * Math.sqrt(moment(image, (x) => x * x));
    });
    expect(Math.min(...widths)).toBeCloseTo(5.4, 3);
    expect(Math.max(...widths)).toBeLessThan(7.2);
  });

  it('gives each shape its trait', () => {
    const typical = (shape: Shape, trait: (image: Raster) => number) =>
      median(
        seeds(21).map((seed) =>
          trait(simulateSource({ shape, seed, noise: false, angleDegrees: 0 })),
        ),
      );
    const centreShare = (image: Raster) => image.pixels[75 * 150 + 75] / peakOf(image);
    const across = (image: Raster) =>
      Math.sqrt(moment(image, (_, y) => y * y) / moment(image, (x) => x * x));
    const sweep = (image: Raster) => moment(image, (_, y) => y);

    expect(typical('fri', centreShare)).toBeGreaterThan(2 * typical('frii', centreShare));
    expect(typical('x-shaped', across)).toBeGreaterThan(0.4);
    expect(typical('ring', across)).toBeGreaterThan(0.6);
    expect(typical('fri', across)).toBeLessThan(0.4);
    expect(typical('bent', sweep)).toBeGreaterThan(4);
  });

  it('shows the same source and noise at another pixel size', () => {
    const options = { shape: 'x-shaped', seed: 4, peakSnr: 10 } as const;
    const fine = resample(simulateSource({ ...options, pixelArcsec: 1 }), 1 / 1.8);
    expect(correlation(fine.pixels, simulateSource(options).pixels)).toBeGreaterThan(0.98);
  });

  it('keeps the flux in another beam', () => {
    const fluxJy = (beamArcsec: number) =>
      sumOf(simulateSource({ shape: 'frii', seed: 2, noise: false, beamArcsec })) / beamArcsec ** 2;
    expect(fluxJy(12) / fluxJy(5.4)).toBeCloseTo(1, 3);
  });

  it('turns the same source', () => {
    const [upright, upended] = [20, 200].map(
      (angleDegrees) =>
        simulateSource({ shape: 'bent', seed: 5, noise: false, angleDegrees }).pixels,
    );
    expect(correlation(upright, upended)).toBeLessThan(0.9);
    expect(correlation(upright, upended.reverse())).toBeCloseTo(1, 6);
  });

  it('adds a neighbour away from the centre and changes nothing else', () => {
    const [alone, joined] = [false, true].map((neighbour) =>
      simulateSource({ shape: 'frii', seed: 6, neighbour }),
    );
    const added = { ...alone, pixels: joined.pixels.map((value, i) => value - alone.pixels[i]) };
    expect(findIslands(added, NOISE_JY_PER_BEAM / 100)).toHaveLength(1);
    expect(1.8 * moment(added, Math.hypot)).toBeGreaterThan(40);
  });

  it('scales a source to the noise it is given, and leaves that map alone', () => {
    const noise = simulateNoise({ seed: 7, sizePx: 101 });
    noise.pixels.forEach((value, i) => (noise.pixels[i] = 50 * value));
    const before = peakOf(noise);
    const image = simulateSource({ shape: 'compact', seed: 1, peakSnr: 200, noise });
    expect(image.width).toBe(101);
    expect(peakOf(image) / estimateNoise(noise).spread / 200).toBeCloseTo(1, 1);
    expect(peakOf(noise)).toBe(before);
  });
});
