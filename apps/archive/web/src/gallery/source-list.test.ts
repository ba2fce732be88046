import { expect, it } from 'vitest';
import type { SourceRow } from '#history/shapes';
import { SourceList } from './source-list.js';

/** Pages of two from a ranking of letters, in alphabetical order, that the test can change. */
async function listOf(letters: string) {
  const history = { letters, down: false };
  const list = new SourceList((cursor = '') => {
    if (history.down) return Promise.reject(new Error('down'));
    const rest = [...history.letters].filter((letter) => letter > cursor);
    const items = rest.slice(0, 2).map((observationId) => ({ observationId }) as SourceRow);
    return Promise.resolve({
      items,
      next: rest.length > 2 ? rest[1] : null,
      total: history.letters.length,
    });
  });
  await list.refresh();
  return { list, history, shown: () => list.rows.map((row) => row.observationId).join('') };
}

it('loads each page once, however often it is asked', async () => {
  const { list, shown } = await listOf('bcdef');
  await Promise.all([list.loadMore(), list.loadMore()]);
  expect(shown()).toBe('bcde');
});

it('keeps a newer top waiting, and counts it at once', async () => {
  const { list, history, shown } = await listOf('bcd');
  history.letters = 'abcd';
  await list.refresh();
  expect([shown(), list.arrivals, list.shown.value?.total]).toEqual(['bc', 1, 4]);
  list.showWaiting();
  expect(shown()).toBe('ab');
});

it('has nothing waiting when arrivals are in pages yet to be loaded', async () => {
  const { list, history } = await listOf('bcd');
  history.letters = 'bcde';
  await list.refresh();
  expect(list.waiting.value).toBeUndefined();
});

it('notices an arrival at the end of a list that was whole', async () => {
  const { list, history } = await listOf('bc');
  history.letters = 'bcd';
  await list.refresh();
  expect(list.waiting.value?.next).toBe('c');
});

it('drops a page that continues a list no longer shown', async () => {
  const { list, history, shown } = await listOf('bcde');
  history.letters = 'abcde';
  await list.refresh();
  const loading = list.loadMore();
  list.showWaiting();
  await loading;
  expect(shown()).toBe('abcd');
});

it('keeps what has been seen in front of a new ranking', async () => {
  const { list, history, shown } = await listOf('cde');
  history.letters = 'acde';
  await list.refresh();
  list.showWaiting(1);
  expect(shown()).toBe('ca');
});

it('keeps its rows through a failure', async () => {
  const { list, history, shown } = await listOf('bcd');
  history.down = true;
  expect(await list.refresh()).toBe(false);
  expect([shown(), list.error.value]).toEqual(['bc', new Error('down')]);
});
