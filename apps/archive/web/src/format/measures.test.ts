import { expect, it } from 'vitest';
import { formatAngle, formatFlux, summariseMeasures } from './measures.js';

it.each([
  [12.34, '12.3 Jy'],
  [0.9997, '1 Jy'],
  [0.0456, '45.6 mJy'],
  [7.8e-6, '7.8 µJy'],
  [-2e-3, '−2 mJy'],
  [0, '0 µJy'],
])('writes %d Jy as %s', (fluxJy, text) => expect(formatFlux(fluxJy)).toBe(text));

it.each([
  [5.4, '5.4″'],
  [150, '2.5′'],
  [9000, '2.5°'],
])('writes %d″ as %s', (arcsec, text) => expect(formatAngle(arcsec)).toBe(text));

it('leaves out the measures that an image could not give', () => {
  const measures = { fluxJy: null, peakJyPerBeam: null, sizeArcsec: 45, snr: 54.3 };
  expect(summariseMeasures(measures)).toBe('45″ · 54σ');
});
