import { describe, expect, it } from 'vitest';
import { Random } from '#detector';
import { simulateSource } from '#simulator';
import { writeFits } from '../fits/write-fits.js';
import type { SkyImage } from '../raster.js';
import { readImage } from '../read-image.js';
import { crop } from '../region.js';
import { separationDegrees } from '../sky/angles.js';
import { keptFits, packPixels, unpackPixels } from './index.js';

function noisy(width: number, height: number, seed = 1): SkyImage {
  const random = new Random(seed);
  const pixels = Float32Array.from({ length: width * height }, () => random.normal());
  return { width, height, pixels };
}

const largestError = (a: Float32Array, b: Float32Array) =>
  a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i]) || 0), 0);

const arcsecBetween = (a: SkyImage, b: SkyImage) => 3600 * separationDegrees(a.centre!, b.centre!);

describe('the pixels', () => {
  it.each([1, 2, 3, 4, 5, 6])('come back within a sixteenth of the noise (seed %i)', (seed) => {
    const random = new Random(seed);
    const image = noisy(1 + random.integer(70), 1 + random.integer(70), seed);
    const { pixels } = image;
    for (const value of [NaN, 0, 1e4, -1e4]) pixels[random.integer(pixels.length)] = value;

    const kept = unpackPixels(packPixels(image, { noise: 1 }));
    expect(largestError(kept.pixels, pixels)).toBeLessThanOrEqual(1 / 16 + 1e-3);
    expect([...kept.pixels].map(Number.isNaN)).toEqual([...pixels].map(Number.isNaN));
    expect(pixels.every((value, i) => value !== 0 || kept.pixels[i] === 0)).toBe(true);
  });

  it('are rounded against their own noise when none is known, and do not claim one', () => {
    const image = noisy(60, 60);
    const kept = unpackPixels(packPixels(image, { noise: null }));
    expect(kept.step).toBeGreaterThan(0.1);
    expect(kept.step).toBeLessThan(0.15);
    expect(kept.noise).toBeUndefined();
  });

  it.each([
    ['all blank', [NaN, NaN, NaN, NaN], null],
    ['all zero', [0, 0, 0, 0], 0],
    ['a drawing', [0, 0, 0, 255], null],
    ['far above their noise', [3e38, -3e38, 3e38, -3e38], 1e-30],
  ])('survive being %s', (_name, values, noise) => {
    const pixels = Float32Array.from(values);
    const kept = unpackPixels(packPixels({ width: 2, height: 2, pixels }, { noise }));
    expect(kept.pixels).toEqual(pixels);
  });

  it('take under 10 kB on average, even if one source in five fills a huge frame', () => {
    const region = { left: 59, top: 59, width: 32, height: 32 };
    const point = packPixels(simulateSource({ shape: 'compact', seed: 1 }), { region });
    for (const side of [230, 400, 1500]) {
      const giant = packPixels(noisy(side, side), { noise: 1 });
      expect(0.8 * point.length + 0.2 * giant.length).toBeLessThan(10_000);
    }
  });

  it('keep sky around a galaxy as far as the image and the budget go, and none around a point', () => {
    const keptSide = (side: number, imageSide = 600) => {
      const corner = (imageSide - side) / 2;
      const region = { left: corner, top: corner, width: side, height: side };
      return unpackPixels(packPixels(noisy(imageSide, imageSide), { region, noise: 4 })).width;
    };
    expect([keptSide(30), keptSide(64), keptSide(64, 100), keptSide(200)]).toEqual([
      30, 192, 100, 220,
    ]);
  });

  it('are refused when damaged or of a later version', () => {
    const packed = packPixels(noisy(20, 20));
    for (const length of [0, 3, 40, packed.length - 20]) {
      expect(() => unpackPixels(packed.subarray(0, length))).toThrow('damaged');
    }
    expect(() => unpackPixels(packed.fill(2, 0, 1))).toThrow('upgrade oddlobe');
  });
});

describe('what is known of the image', () => {
  // Turned, skewed and two degrees from its reference point, as a cutout of a mosaic can be.
  const cards = {
    ...{ CTYPE1: 'RA---TAN', CTYPE2: 'DEC--TAN', CRVAL1: 359.9, CRVAL2: 70, RADESYS: 'ICRS' },
    ...{ CRPIX1: 3000, CRPIX2: -2500, CD1_1: -4e-4, CD1_2: 3e-4, CD2_1: 3e-4, CD2_2: 4e-4 },
    ...{ BUNIT: 'mJy/beam', BMAJ: 0.002, BMIN: 0.001, BPA: 30, 'DATE-OBS': '2026-01-02T03:04:05' },
  };
  const sent = (side: number) => readImage(writeFits(noisy(side, side), { cards }));
  const region = { left: 10, top: 40, width: 31, height: 21 };

  it('moves with the crop, and comes back from the FITS file', async () => {
    const image = { ...(await sent(101)), target: [20, 45], earlierTargets: [[0, 0]] } as const;
    const kept = unpackPixels(packPixels(image, { region, noise: 1 }));
    const known = {
      ...{ target: [10, 5], earlierTargets: [[-10, -40]], noise: 1, unitJyPerBeam: 0.001 },
      ...{ beamArcsec: expect.closeTo(5.091, 3), beamFrom: 'header', observedAt: image.observedAt },
    };
    expect(kept).toMatchObject(known);
    expect(largestError(kept.pixels, crop(image, region).pixels)).toBeLessThanOrEqual(1 / 16);

    const reread = await readImage(keptFits(kept));
    expect(reread).toMatchObject({ ...known, pixels: kept.pixels });
    expect(reread.cards).toMatchObject({ CTYPE1: 'RA---TAN', CRPIX1: 2990, CRPIX2: -2540 });
    expect(reread.cards).toMatchObject({ BMAJ: 0.002, BMIN: 0.001, BPA: 30 });
    expect(arcsecBetween(kept, reread)).toBeLessThan(0.1);
  });

  it('takes the middle of the whole image for the target, and a beam that was estimated', () => {
    const findings = { region, beamArcsec: 45, beamFrom: 'estimated' } as const;
    expect(unpackPixels(packPixels(noisy(101, 101), findings))).toMatchObject({
      target: [40, 10],
      beamArcsec: 45,
      beamFrom: 'estimated',
    });
  });

  it('stays true of pixels that had to be binned', async () => {
    const image = await sent(600);
    const kept = unpackPixels(packPixels(image, { noise: 1 }));
    const { binning } = kept;
    expect(binning).toBeGreaterThan(1);

    const reread = await readImage(keptFits(kept));
    expect(reread.pixelArcsec).toBeCloseTo(1.8 * binning, 6);
    expect(reread.target![0]).toBeCloseTo(300 / binning - 0.5, 6);
    expect(reread.compass!.north[0]).toBeCloseTo(image.compass!.north[0], 2);
    expect(reread.beamShape!.axisRatio).toBeCloseTo(2, 3);
    expect(arcsecBetween(reread, image)).toBeLessThan(0.01);
  });
});
