import { expect, it } from 'vitest';
import { backoffMs, retryAfterMs } from './backoff.js';

it.each([
  [1, 100],
  [2, 200],
  [4, 800],
  [5000, 1000],
])('waits between half and all of the ceiling after %i failures', (failures, ceilingMs) => {
  const waits = Array.from({ length: 200 }, () =>
    backoffMs(failures, { firstMs: 100, longestMs: 1000 }),
  );
  expect(Math.min(...waits)).toBeGreaterThanOrEqual(ceilingMs / 2);
  expect(Math.max(...waits)).toBeLessThanOrEqual(ceilingMs);
  expect(new Set(waits).size).toBeGreaterThan(10);
});

it.each([
  ['3', 3000],
  ['0.5', 500],
  ['99999999999', 3_600_000],
  ['Wed, 21 Oct 2015 07:28:00 GMT', 0],
  ['soon', 0],
  [undefined, 0],
])('reads Retry-After: %s', (header, waitMs) => {
  expect(retryAfterMs({ 'retry-after': header })).toBe(waitMs);
});

it('reads Retry-After as a date', () => {
  const header = new Date(Date.now() + 600_000).toUTCString();
  expect(Math.round(retryAfterMs({ 'retry-after': header }) / 60_000)).toBe(10);
});
