import { expect, it } from 'vitest';
import { configureFilter, Describer } from './index.js';
import { draw, lobes, PAPER } from './testing/samples.js';

const pair = (x: number, y: number) =>
  lobes(101, 81, [
    { x: 50, y: 40, size: 2, peak: 1 },
    { x, y, size: 2, peak: 1 },
  ]);

it('puts tuples on the lobes, with angles from columns towards rows', () => {
  const tuples = configureFilter(pair(50, 60), { ...PAPER, radii: [0, 20] });
  expect(tuples.filter((tuple) => tuple[3] === 'on')).toEqual([
    [0, 0, 6, 'on'],
    [20, 90, 6, 'on'],
  ]);
});

it('makes a filter that prefers its prototype, however it is turned', () => {
  const describer = new Describer({
    settings: PAPER,
    filters: [configureFilter(pair(50, 60), PAPER)],
  });
  const [turned] = describer.respond(pair(30, 40));
  expect(turned).toBeGreaterThan(2 * describer.respond(pair(50, 75))[0]);
});

it('finds no tuples in an empty frame', () => {
  expect(
    configureFilter(
      draw(20, 20, () => 0),
      PAPER,
    ),
  ).toEqual([]);
});
