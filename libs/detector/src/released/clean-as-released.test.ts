import { describe, expect, it } from 'vitest';
import type { SkyImage } from '#imaging';
import { simulateNoise } from '#simulator';
import { Canvas } from '../examples/canvas.js';
import { RECIPES } from '../recipe.js';
import { edited } from '../testing/sources.js';
import { cleanAsReleased } from './clean-as-released.js';
import { matchSampling, samplingOf } from './sampling.js';

const noise = simulateNoise({ seed: 1 });
const SIGMA = 1.5e-4;

/** Gaussians in noise, placed from the centre. */
function sky(...spots: { dx: number; dy: number; sigmaPx?: number; snr?: number }[]) {
  const canvas = new Canvas(150);
  for (const { dx, dy, sigmaPx = 1.27, snr = 50 } of spots) {
    canvas.spot({ x: 75 + dx, y: 75 + dy }, sigmaPx, snr * SIGMA);
  }
  return edited(noise, (value, x, y) => value + canvas.pixels[y * 150 + x]);
}

const isolate = (image: SkyImage) => cleanAsReleased(image, RECIPES.survey);
const keeps = (image: SkyImage, dx: number, dy: number) =>
  isolate(image).cleaned!.pixels[(75 + dy) * 150 + 75 + dx] > 0;
const area = (image: SkyImage) =>
  isolate(image).cleaned!.pixels.filter((value) => value > 0).length;

const core = { dx: 0, dy: 0 };
const blob = sky({ ...core, sigmaPx: 5, snr: 20 });

describe('the central source', () => {
  it('leaves out an unrelated point source, however bright', () => {
    const image = sky(core, { dx: 20, dy: 12, snr: 5000 });
    expect([keeps(image, 0, 0), keeps(image, 20, 12)]).toEqual([true, false]);
  });

  it('takes in a resolved lobe at that same place', () => {
    expect(keeps(sky(core, { dx: 20, dy: 12, sigmaPx: 3 }), 20, 12)).toBe(true);
  });

  it('takes in two far hotspots that face each other, and not a third', () => {
    const image = sky({ dx: -45, dy: 0 }, { dx: 50, dy: 4 }, { dx: 0, dy: 30 });
    expect([keeps(image, -45, 0), keeps(image, 50, 4), keeps(image, 0, 30)]).toEqual([
      true,
      true,
      false,
    ]);
  });

  it('follows a chain of lobes outwards', () => {
    const chain = [28, 44, 60].map((dx) => ({ dx, dy: 0, sigmaPx: 2 }));
    expect(keeps(sky(core, ...chain), 60, 0)).toBe(true);
    expect(keeps(sky(core, chain[2]), 60, 0)).toBe(false);
  });

  it('is the nearest island when nothing is at the centre', () => {
    const image = sky({ dx: 40, dy: 0 }, { dx: 0, dy: 55, snr: 500 });
    expect([keeps(image, 40, 0), keeps(image, 0, 55)]).toEqual([true, false]);
  });

  it('drops the sidelobes of a very bright source', () => {
    const sidelobe = { dx: 15, dy: 0, sigmaPx: 3, snr: 12 };
    expect(keeps(sky(core, sidelobe), 15, 0)).toBe(true);
    expect(keeps(sky({ ...core, snr: 5000 }, sidelobe), 15, 0)).toBe(false);
  });

  it.each([
    ['blanks', (value: number, x: number) => (x > 100 ? NaN : value)],
    ['zero padding', (value: number, x: number, y: number) => (x > 100 || y < 40 ? 0 : value)],
    ['negative values clipped', (value: number) => Math.max(value, 0)],
    ['noise clipped', (value: number) => Math.max(value - 3 * SIGMA, 0)],
    [
      'stray blanks',
      (value: number, x: number, y: number) => ((x * 7 + y * 13) % 29 ? value : NaN),
    ],
  ])('keeps its outline with %s', (_, change) => {
    expect(area(edited(blob, change)) / area(blob)).toBeCloseTo(1, 1);
  });
});

describe('flags', () => {
  it.each([
    ['nothing for a whole source', blob, []],
    ['nothing for a blank row', edited(blob, (value, _, y) => (y === 76 ? NaN : value)), []],
    ['nothing for a far tile edge', edited(blob, (value, x) => (x > 100 ? NaN : value)), []],
    ['a source cut by blanks', edited(blob, (value, x) => (x > 79 ? NaN : value)), ['edge']],
    ['a source cut by zeros', edited(blob, (value, x) => (x > 79 ? 0 : value)), ['edge']],
    ['a source that runs off the frame', sky({ dx: 70, dy: 0, sigmaPx: 4 }), ['edge']],
    [
      'a mostly blank frame',
      edited(blob, (value, x, y) => (x > 95 || y > 95 ? NaN : value)),
      ['blanked'],
    ],
    [
      'a blanked centre',
      edited(blob, (value, x, y) => (Math.hypot(x - 75, y - 75) < 7 ? NaN : value)),
      ['blanked', 'edge'],
    ],
    ['a source barely above the noise', sky({ ...core, sigmaPx: 5, snr: 4 }), ['faint']],
  ])('%s', (_, image, flags) => {
    expect(isolate(image).flags).toEqual(flags);
  });

  it('mark an edge under the paper recipe too', () => {
    const cut = edited(blob, (value, x) => (x > 79 ? NaN : value));
    expect(cleanAsReleased(cut, RECIPES.paper).flags).toEqual(['edge']);
    expect(cleanAsReleased(blob, RECIPES.paper).flags).toEqual([]);
  });
});

describe('resampling', () => {
  const { width, height, pixels } = blob;
  const bare = { width, height, pixels };
  const first = { pixelsPerBeam: 3, pixelArcsec: 1.8 };

  it.each([
    [{ pixelArcsec: 1.5, beamArcsec: 6 }, 113, 'by beam: 4 to 3 pixels per beam'],
    [{ pixelArcsec: 15, beamArcsec: 45 }, 150, null],
    [{ pixelArcsec: 0.9 }, 75, 'by pixel size: 0.9 to 1.8 arcsec per pixel'],
    [{ pixelArcsec: 0.9, beamArcsec: 19440 }, 75, 'by pixel size: 0.9 to 1.8 arcsec per pixel'],
    [{ pixelArcsec: 1.81 }, 150, null],
    [{ pixelArcsec: 3600 }, 150, null],
    [{ beamArcsec: 6 }, 150, null],
    [{}, 150, null],
  ])('takes %j to %s pixels', (header, sizePx, resampling) => {
    const matched = matchSampling({ ...bare, ...header }, first, 150);
    expect([matched.image.width, matched.resampling]).toEqual([sizePx, resampling]);
  });

  it('has no pixel size to match when the training images gave none', () => {
    const sampling = samplingOf([bare], 3);
    expect(sampling).toEqual({ pixelsPerBeam: 3, pixelArcsec: null });
    expect(matchSampling({ ...bare, pixelArcsec: 0.9 }, sampling, 150).resampling).toBeNull();
  });

  it('records the pixel size that the training images have once resampled', () => {
    expect(samplingOf([{ ...bare, pixelArcsec: 1.5, beamArcsec: 6 }], 3).pixelArcsec).toBe(2);
  });
});
