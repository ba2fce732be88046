import { expect, it } from 'vitest';
import { formatOdds, formatRarity, formatValue } from './numbers.js';

it.each([
  [0, '0.000', 'common'],
  [0.5, '0.500', '1 in 2'],
  [0.995, '0.9950', '1 in 200'],
  [0.99987, '0.99987', '1 in 7,700'],
  [1 - 1e-9, '0.999999', 'off the scale'],
  [1, '1.000', 'off the scale'],
])('shows a rarity of %d as %s, or %s', (rarity, text, odds) => {
  expect([formatRarity(rarity), formatOdds(rarity)]).toEqual([text, odds]);
});

it('keeps three figures of a flux of any size', () => {
  expect([0, 0.0123456, -0.00014, 1234.5].map(formatValue)).toEqual([
    '0',
    '0.0123',
    '−1.40e−4',
    '1,230',
  ]);
});
