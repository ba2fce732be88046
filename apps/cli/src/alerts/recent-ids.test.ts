import { expect, it } from 'vitest';
import { RecentIds } from './recent-ids.js';

it('knows the latest ids and forgets the oldest', () => {
  const ids = new RecentIds(2);
  expect([...'abacb'].map((id) => ids.add(id))).toEqual([true, true, false, true, false]);
  expect([...'deda'].map((id) => ids.add(id))).toEqual([true, true, false, true]);
});
