import { expect, it } from 'vitest';
import { openHistory } from '../testing/open-history.js';
import { emptyScore, range, score, scores } from '../testing/records.js';

const everything = { bank: 'bank-a', count: 100, recentWindow: 100, seed: 1 };

it('leaves out the empty, the flagged, other banks and what reviewers found odd', async () => {
  const history = await openHistory();
  const odd = [emptyScore(5), score(6, { flags: ['edge'] }), score(7, { bank: 'bank-b' })];
  await history.store({ scores: [...scores(1, 3), score(4, { alert: true }), ...odd] });
  await history.labels.set('observation-1', { label: 'interesting', note: '' });
  await history.labels.set('observation-2', { label: 'artefact', note: '' });
  await history.labels.set('observation-3', { label: 'ordinary', note: '' });

  expect(await history.sources.sampleForRefresh(everything)).toEqual(
    [3, 4].map((n) => ({ id: `source-${n}`, ra: n, dec: 10, descriptor: score(n).descriptor })),
  );
});

it('draws evenly from the recent window, the same for a seed and afresh for another', async () => {
  const history = await openHistory();
  await history.store({ scores: scores(1, 5000) });
  const draw = async (seed: number) => {
    const request = { ...everything, count: 1200, recentWindow: 4000, seed };
    return (await history.sources.sampleForRefresh(request)).map((one) => one.descriptor[0]);
  };
  const drawn = await draw(1);
  expect(new Set(drawn).size).toBe(1200);
  const byThousand = range(0, 4).map(
    (k) => drawn.filter((n) => Math.ceil(n / 1000) === k + 1).length,
  );
  expect(byThousand[0]).toBe(0);
  for (const count of byThousand.slice(1)) expect(Math.abs(count - 300)).toBeLessThan(50);

  expect(await draw(1)).toEqual(drawn);
  const shared = (await draw(2)).filter((n) => drawn.includes(n)).length;
  expect(Math.abs(shared - 360)).toBeLessThan(60);
});

it('takes sources that were described from a cleaned image only when others run out', async () => {
  const history = await openHistory();
  await history.store({ scores: scores(1, 30) });
  await history.revisions.update(range(1, 25).map((seq) => ({ seq, describedFrom: 'cleaned' })));
  const draw = async (count: number) =>
    (await history.sources.sampleForRefresh({ ...everything, count })).map((one) => one.ra);
  expect(await draw(5)).toEqual(range(26, 30));
  expect(await draw(100)).toEqual(range(1, 30));
});
