import { expect, it, onTestFinished, vi } from 'vitest';
import { alertFilter } from '#history';
import { parseTime } from './options.js';

it.each([
  ['now', '2026-03-02T12:00:00.000Z'],
  ['90m', '2026-03-02T10:30:00.000Z'],
  ['1.5d', '2026-03-01T00:00:00.000Z'],
  ['2026-03-01', '2026-03-01T00:00:00.000Z'],
  ['2026-03-01 18:00', '2026-03-01T18:00:00.000Z'],
  ['2026-03-01T18:00+08:00', '2026-03-01T10:00:00.000Z'],
  ['2026-03-01T18:00:01.250Z', '2026-03-01T18:00:01.250Z'],
])('reads the time %s', (text, time) => {
  vi.setSystemTime('2026-03-02T12:00:00Z');
  onTestFinished(() => void vi.useRealTimers());
  expect(alertFilter.parse({ since: parseTime(text) }).since?.toISOString()).toBe(time);
});

it.each(['01/02/2026', '12', 'yesterday'])('does not guess at %s', (text) => {
  expect(() => parseTime(text)).toThrow('Expected');
});
