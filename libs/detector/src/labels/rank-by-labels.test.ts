import { expect, it } from 'vitest';
import { rankByLabels } from './rank-by-labels.js';

/** The second entry is in far larger units than the first, and the third never varies. */
const at = (x: number, y: number) => ({
  name: `${x},${y}`,
  descriptor: Float32Array.of(x, 1000 * y, 7),
  rarity: 0.9,
});
const liked = (x: number, y: number) => ({ ...at(x, y), isInteresting: true });
const disliked = (x: number, y: number) => ({ ...at(x, y), isInteresting: false });
const ranked = (...args: Parameters<typeof rankByLabels<ReturnType<typeof at>>>) =>
  rankByLabels(...args).map((candidate) => candidate.name);

it('follows two tastes at once, and not the point between them', () => {
  expect(ranked([at(5, 5), at(1, 1), at(9, 9)], [liked(0, 0), liked(10, 10)])[2]).toBe('5,5');
});

it('holds back what resembles a source that was passed over', () => {
  const candidates = [at(-2, 0), at(2, 0)];
  expect(ranked(candidates, [liked(0, 0)])).toEqual(['-2,0', '2,0']);
  expect(ranked(candidates, [liked(0, 0), disliked(-2, 0)])).toEqual(['2,0', '-2,0']);
});

it('weighs entries alike whatever their units', () => {
  expect(ranked([at(9, 0), at(0, 1), at(0, 9)], [liked(0, 0)])[0]).toBe('0,1');
});

it('keeps the order of rarity among equals, and copes with no candidates', () => {
  const twins = ['a', 'b', 'c'].map((name) => ({ ...at(1, 1), name }));
  expect(ranked(twins, [liked(1, 1), disliked(1, 1)])).toEqual(['a', 'b', 'c']);
  expect(ranked([], [liked(0, 0)])).toEqual([]);
});

it('starts from rarity, which one label far away does not overturn', () => {
  const [rare, common] = [
    { ...at(0, 0), rarity: 0.999 },
    { ...at(1, 1), rarity: 0.5 },
  ];
  expect(ranked([common, rare], [liked(9, 9)])).toEqual(['0,0', '1,1']);
});

it('explores: of two that the labels say nothing for, the less familiar comes first', () => {
  const seen = { ...disliked(0, 0), rarity: -Infinity };
  expect(ranked([at(1, 1), at(9, 9)], [seen])).toEqual(['9,9', '1,1']);
});
