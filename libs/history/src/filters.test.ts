import { expect, it } from 'vitest';
import { instant } from './filters.js';

it.each([
  '2026-03-01',
  '2026-03-01T00:00Z',
  '2026-03-01T00:00:00.000Z',
  '2026-03-01 00:00:00',
  '2026-03-01 00:00:00.000000+00',
  '2026-03-01T08:00:00+0800',
  '2026-03-01T05:30:00 05:30',
  '2026-02-28T19:00-05:00',
])('reads %s', (text) => expect(instant.parse(text)).toEqual(new Date(Date.UTC(2026, 2, 1))));

it.each(['', 'tonight', '1', '2026-02-30', '2026-03-01T25:00', '03/01/2026'])(
  'refuses "%s"',
  (text) => expect(() => instant.parse(text)).toThrow('ISO 8601'),
);
