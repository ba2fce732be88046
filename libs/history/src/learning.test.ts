import { expect, it } from 'vitest';
import { openHistory } from './testing/open-history.js';
import { alert, emptyScore, range, score, scores } from './testing/records.js';

it("gives a bank's labels, and a fingerprint that follows them and not the notes", async () => {
  const history = await openHistory();
  const { labels, learning } = history;
  await history.store({ scores: [...scores(1, 2), emptyScore(3), score(4, { bank: 'bank-b' })] });
  const none = await learning.labelsFingerprint();
  await labels.set('observation-2', { label: null, note: 'unsure' });
  expect(await learning.labelsFingerprint()).toBe(none);

  const seen = [none];
  for (const label of ['interesting', 'artefact'] as const) {
    await labels.set('observation-1', { label, note: '' });
    seen.push(await learning.labelsFingerprint());
  }
  expect(new Set(seen).size).toBe(3);
  await labels.set('observation-1', null);
  expect(await learning.labelsFingerprint()).toBe(none);

  for (const n of [1, 3, 4]) await labels.set(`observation-${n}`, { label: 'artefact', note: '' });
  expect(await learning.labelled('bank-a')).toEqual([
    { id: 'source-1', ra: 1, dec: 10, descriptor: score(1).descriptor, label: 'artefact' },
  ]);
});

it('draws from the recent sources, adds the labelled, and gives the best image of each', async () => {
  const history = await openHistory();
  const old = [score(1, { pixels: null, alert: true }), score(2, { pixels: null })];
  await history.store({ scores: [...old, ...scores(3, 100)], alerts: [alert(1)] });
  for (const n of [1, 2])
    await history.labels.set(`observation-${n}`, { label: 'interesting', note: '' });

  const request = { count: 10, recentWindow: 50, labelledCount: 5, lastSeq: 100 };
  const sample = await history.learning.trainingSample(request);
  const [first, second, ...drawn] = sample.toSorted((a, b) => a.seq - b.seq);
  expect(first).toMatchObject({ label: 'interesting', pixels: null, file: alert(1).image });
  expect(second).toMatchObject({ pixels: null, file: null, cleaned: score(2).cleaned });
  expect(drawn).toHaveLength(10);
  for (const source of drawn) {
    expect(source).toMatchObject({ label: null, pixels: score(1).pixels, cleaned: null });
    expect(source.seq).toBeGreaterThan(50);
  }
});

it('draws first from the time since pixels have been kept, and from nothing too new', async () => {
  const history = await openHistory();
  const bare = range(1, 50).map((n) => score(n, { pixels: null }));
  await history.store({ scores: [...bare, ...scores(51, 70)] });
  const draw = async (count: number) => {
    const request = { count, recentWindow: 100, labelledCount: 0, lastSeq: 60 };
    const sample = await history.learning.trainingSample(request);
    return sample.map(({ seq }) => seq).sort((a, b) => a - b);
  };
  expect(await draw(10)).toEqual(range(51, 60));
  expect(await draw(100)).toEqual(range(1, 60));
});
