import { expect, it } from 'vitest';
import { Canvas } from '../examples/canvas.js';
import { withEmission } from '../source/emission.js';
import { edited } from '../testing/sources.js';
import { bodyOf, SHAPE_FEATURE_NAMES, shapeFeatures } from './shape-features.js';

/** Of a ridge along the x axis that is pushed aside by `offset`, with any further spots. */
function featuresOf(offset: (x: number) => number, spots: [number, number][] = []) {
  const canvas = new Canvas(150);
  for (let x = -20; x <= 20; x++) canvas.spot({ x: 75 + x, y: 75 + offset(x) }, 2, 0.2);
  for (const [x, y] of spots) canvas.spot({ x: 75 + x, y: 75 + y }, 2, 0.1);
  const cleaned = edited(canvas, (value) => Math.max(value - 0.01, 0));
  const values = withEmission(cleaned, (emission, copy) =>
    shapeFeatures(bodyOf(emission, copy, 1)),
  );
  return Object.fromEntries(SHAPE_FEATURE_NAMES.map((name, index) => [name, values[index]]));
}

const straight = featuresOf(() => 0);

it('finds no bend, twist or asymmetry in a straight ridge', () => {
  for (const name of ['C-shaped bend', 'S-shaped twist', 'asymmetry']) {
    expect(straight[name]).toBeCloseTo(0, 3);
  }
});

it('tells a C from an S', () => {
  const [c, s] = [featuresOf((x) => x ** 2 / 50), featuresOf((x) => x ** 3 / 800)];
  expect(c['C-shaped bend']).toBeGreaterThan(0.5);
  expect(c['S-shaped twist']).toBeCloseTo(0, 3);
  expect(s['S-shaped twist']).toBeGreaterThan(0.2);
  expect(s['C-shaped bend']).toBeCloseTo(0, 3);
});

it('counts wings only when both sides have one', () => {
  const name = 'reach of the shorter wing (log)';
  const wing = (side: number) => [4, 8, 12].map((y): [number, number] => [0, side * y]);
  expect(featuresOf(() => 0, wing(1))[name]).toBeCloseTo(straight[name], 0);
  expect(featuresOf(() => 0, [...wing(1), ...wing(-1)])[name]).toBeGreaterThan(
    straight[name] + 0.7,
  );
});
