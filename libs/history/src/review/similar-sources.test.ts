import { afterAll, beforeAll, expect, it } from 'vitest';
import { Random } from '#detector';
import { scratchFolder } from '../../../../test/support/scratch.js';
import type { SimilarQuery } from '../filters.js';
import { History } from '../history.js';
import { emptyScore, range, score } from '../testing/records.js';
import { BLOCK_ROWS } from './descriptor-index.js';

const LENGTH = 40;
const random = new Random(1);
const directions = range(1, 6).map(() => range(1, LENGTH).map(() => random.normal(0, 1)));

/** Six real directions, and a little noise in all. */
function descriptor() {
  const weights = directions.map(() => random.normal(0, 1));
  const entry = (i: number) => directions.reduce((sum, axis, k) => sum + weights[k] * axis[i], 5);
  return Float32Array.from({ length: LENGTH }, (_, i) => entry(i) + random.normal(0, 0.2));
}

const bare = { cleaned: null, neighbours: [], departures: [], metadata: {} };
const stored = range(1, 2 * BLOCK_ROWS + 3000).map((n) => {
  if (n % 50 === 0) return emptyScore(n);
  if (n % 51 === 0) return score(n, { bank: 'bank-b', descriptor: Float32Array.of(1, 1) });
  const flags = n % 7 === 0 ? ['edge'] : [];
  const resembles = n % 3 === 0 ? 'ring' : null;
  return score(n, { ...bare, descriptor: descriptor(), alert: n % 100 === 99, flags, resembles });
});
const history = await History.open(scratchFolder());
afterAll(() => history.close());
beforeAll(async () => {
  await history.store({ scores: stored });
  for (const bank of ['bank-a', 'bank-b']) await history.sources.indexDescriptors(bank);
});

type Stored = (typeof stored)[number];

function exact(n: number, passes: (other: Stored) => boolean = () => true) {
  const probe = stored[n - 1];
  const distanceOf = (other: Stored) =>
    Math.hypot(...other.descriptor!.map((value, i) => value - probe.descriptor![i]));
  return stored
    .filter((other) => other !== probe && other.bank === probe.bank && other.descriptor)
    .filter(passes)
    .map((other) => ({ id: other.id, distance: distanceOf(other) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, 10)
    .map(({ id, distance }) => ({ id, distance: expect.closeTo(distance, 4) }));
}

const similar = (n: number, query: Partial<SimilarQuery> = {}) =>
  history.sources.similar(`observation-${n}`, { limit: 10, ...query });

it.each([1, BLOCK_ROWS, BLOCK_ROWS + 1, 2 * BLOCK_ROWS + 1])(
  'finds the exact ten of source %i, in the index and beyond it',
  async (n) => expect(await similar(n)).toMatchObject(exact(n)),
);

it('keeps to alerts, or to the others', async () => {
  expect(await similar(2, { alert: true })).toMatchObject(exact(2, (other) => other.alert));
  expect(await similar(2, { alert: false })).toMatchObject(exact(2, (other) => !other.alert));
});

it('takes for ordinary only what neither the model nor a reviewer finds odd', async () => {
  const looksOrdinary = (other: Stored) =>
    other.flags.length === 0 && other.rarity! < 0.75 && !other.resembles;
  const [odd, plain] = exact(3, looksOrdinary).map(({ id }) => id);
  const label = (id: string, label: 'interesting' | 'ordinary') =>
    history.labels.set(id.replace('source', 'observation'), { label, note: '' });
  await label(odd, 'interesting');
  await label(plain, 'ordinary');
  const isOrdinary = (other: Stored) => looksOrdinary(other) && other.id !== odd;
  expect(await similar(3, { ordinary: true })).toMatchObject(exact(3, isOrdinary));
  expect(await similar(3, { ordinary: false })).toMatchObject(exact(3, (one) => !isOrdinary(one)));
});

it('follows a source that is described again', async () => {
  const { descriptor } = stored[3];
  await history.revisions.update([{ seq: 5, descriptor } as { seq: number }]);
  expect((await similar(4))![0]).toMatchObject({ seq: 5, distance: 0 });
  await history.sources.indexDescriptors('bank-a');
  expect((await similar(4))![0]).toMatchObject({ seq: 5, distance: 0 });
});

it('copes with a bank whose descriptors are all the same', async () => {
  expect(await similar(51)).toMatchObject(exact(51));
});
