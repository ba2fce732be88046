import { expect, it } from 'vitest';
import { Random } from '#detector';
import { BloomFilter } from './bloom-filter.js';

it('knows every key as it grows, and mistakes few strangers for one', () => {
  const random = new Random(1);
  const hashes = (length: number) =>
    Array.from({ length }, () => random.integer(2 ** 24) * 2 ** 24 + random.integer(2 ** 24));
  const filter = new BloomFilter(2 ** 14);
  const added = [0, 2 ** 48 - 1, ...hashes(100_000)];
  for (const hash of added) filter.add(hash);

  expect(added.filter((hash) => !filter.mayHave(hash))).toEqual([]);
  expect(hashes(200_000).filter((hash) => filter.mayHave(hash)).length).toBeLessThan(20);
});
