import { describe, expect, it } from 'vitest';
import { readImage } from '#imaging';
import { simulatedCutouts } from '../../../test/support/cutouts.js';

describe('simulateSurvey', () => {
  it('writes FITS that carries the position, the pixel size and the beam', async () => {
    const [{ ra, dec, fits }] = simulatedCutouts(1, { seed: 1 });
    expect(await readImage(fits)).toMatchObject({
      width: 150,
      height: 150,
      centre: { ra: expect.closeTo(ra, 6), dec: expect.closeTo(dec, 6) },
      pixelArcsec: expect.closeTo(1.8, 6),
      beamArcsec: expect.closeTo(5.4, 6),
    });
  });

  it('repeats for a seed, and shares no id with another', () => {
    const [one, again, two] = [1, 1, 2].map((seed) => simulatedCutouts(5, { seed }));
    expect(again.map(({ fits }, i) => fits.equals(one[i].fits))).toEqual(Array(5).fill(true));
    expect(new Set([...one, ...two].map(({ id }) => id)).size).toBe(10);
  });

  it('follows the mix', () => {
    const shapes = simulatedCutouts(200, { seed: 3, mix: { compact: 9, ring: 1, fri: 0 } }).map(
      (c) => c.shape,
    );
    expect(new Set(shapes)).toEqual(new Set(['compact', 'ring']));
    expect(Math.abs(shapes.filter((shape) => shape === 'ring').length - 20)).toBeLessThan(10);
  });

  it('refuses a mix of nothing', () => {
    expect(() => simulatedCutouts(1, { seed: 1, mix: {} })).toThrow('at least one shape');
  });
});
