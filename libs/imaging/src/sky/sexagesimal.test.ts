import fc from 'fast-check';
import { expect, it } from 'vitest';
import { separationDegrees } from './angles.js';
import { formatDec, formatRa, parseDec, parseRa } from './sexagesimal.js';

it.each([
  '150.5',
  '+1.505E2',
  '150.5°',
  '10:02:00',
  '10 02 00.0',
  '10h02m00s',
  '10h 02m',
  '150d30m00s',
])('reads the right ascension %s', (text) => expect(parseRa(text)).toBeCloseTo(150.5, 9));

it.each([
  '-0.5',
  '−0.5',
  '-00:30:00',
  '- 0 30 0',
  '-00d30m00s',
  '-00°30′00″',
  `-0°30'00"`,
  '-00.30.00.0',
  '-0.30.0.00',
])('keeps the sign of the declination %s', (text) => expect(parseDec(text)).toBe(-0.5));

it.each(['', 'NaN', '0x10', '91', '10:61:00', '10:00:75', '1h00m00s', '1.2.3', '12 apples'])(
  'refuses the declination "%s"',
  (text) => expect(parseDec(text)).toBeUndefined(),
);

it('wraps a right ascension only where that is meant', () => {
  expect(['-0.5', '360', '361', '25:00:00', '-99:00:00'].map(parseRa)).toEqual([
    359.5,
    0,
    undefined,
    undefined,
    undefined,
  ]);
});

it('carries when it rounds', () => {
  expect([formatRa(359.999_999_9), formatDec(-0.999_999_9)]).toEqual([
    '00:00:00.00',
    '-01:00:00.0',
  ]);
});

it('reads back what it writes', () => {
  const angle = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const property = fc.property(angle(0, 360), angle(-90, 90), (ra, dec) => {
    const back = { ra: parseRa(formatRa(ra))!, dec: parseDec(formatDec(dec))! };
    return separationDegrees({ ra, dec }, back) * 3600 < 0.1;
  });
  fc.assert(property, { seed: 1 });
});

it.each([
  [359.99, 0, 0.01, 0, 0.02],
  [0, 89, 180, 89, 2],
  [10, 20, 190, -20, 180],
  [10, 0, 10, 1e-9, 1e-9],
])('measures from (%d, %d) to (%d, %d)', (ra, dec, otherRa, otherDec, degrees) => {
  expect(separationDegrees({ ra, dec }, { ra: otherRa, dec: otherDec }) / degrees).toBeCloseTo(
    1,
    6,
  );
});
