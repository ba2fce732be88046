import type { IncomingMessage } from 'node:http';
import { finalize } from 'rxjs';
import request from 'supertest';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readChunks, send } from '#common';
import { alert, range, START } from '../../../../libs/history/src/testing/records.js';
import { PATIENTLY } from '../../../../test/support/monitor.js';
import { AlertFeed } from './alert-feed.js';
import { startArchive } from './testing/archive.js';

const alerts = (first: number, last: number) => range(first, last).map((n) => alert(n));

async function connect(url: string, query = '', lastEventId?: string) {
  const headers = lastEventId === undefined ? {} : { 'last-event-id': lastEventId };
  const answer = await send(new URL(`${url}/api/alerts/stream${query}`), { headers, silenceMs: 0 });
  onTestFinished(() => void answer.destroy());
  return answer;
}

function listen(answer: IncomingMessage) {
  let text = '';
  const ended = (async () => {
    for await (const chunk of readChunks(answer)) text += chunk;
  })().catch(() => undefined);
  const field = (name: string) =>
    [...text.matchAll(new RegExp(`^${name}: (.*)\n`, 'gm'))].map(([, value]) => value);
  return {
    ended,
    rows: () => field('data').map((data) => JSON.parse(data)),
    seqs: () => field('data').map((data) => JSON.parse(data).seq),
    lastEventId: () => field('id').at(-1),
    comments: () => field(''),
    caughtUp: () => vi.waitUntil(() => field('').length > 0, PATIENTLY),
  };
}

it('sends new alerts as they are stored, and not the old ones', async () => {
  const { url, store, history } = await startArchive();
  await store(alert(1));
  const answer = await connect(url);
  const stream = listen(answer);
  await store(alert(2, { id: 'two\n\ndata: lines' }));

  await expect.poll(stream.rows, PATIENTLY).toEqual(await history.alerts.after(1, {}, 10));
  expect(stream.rows()[0].id).toBe('two\n\ndata: lines');
  expect(stream.lastEventId()).toBe('2');
  expect(answer.headers['content-type']).toMatch(/^text\/event-stream/);
});

it('resumes from Last-Event-ID, with none missed or repeated while more arrive', async () => {
  const { url, store } = await startArchive();
  await store(...alerts(1, 450));
  const storing = (async () => {
    for (const n of range(451, 470)) await store(alert(n));
  })();
  const stream = listen(await connect(url, '?after=0', '17'));
  await storing;
  await expect.poll(stream.seqs, PATIENTLY).toEqual(range(18, 470));
});

it('gives a client that has had no alert yet a place to resume from', async () => {
  const { url, store } = await startArchive();
  await store(alert(1));
  const first = listen(await connect(url));
  await first.caughtUp();
  const place = first.lastEventId();
  await store(alert(2));

  const second = listen(await connect(url, '', place));
  await expect.poll(second.seqs, PATIENTLY).toEqual([2]);
});

it.each([
  ['?after=0&minRarity=0.999', [2, 4]],
  ['?after=0&ra=0&dec=0&radius=0.1', [1, 2]],
  ['?after=0&ra=0&dec=0&radius=0.1&minRarity=0.999', [2]],
  [`?since=${new Date(START + 3000).toISOString()}`, [3, 4]],
  ['?after=0&unmatched=true', [1, 2, 4]],
  ['?after=99', [1, 2, 3, 4]],
])('answers %s', async (query, seqs) => {
  const { url, store } = await startArchive();
  await store(
    alert(1, { ra: 359.99, dec: 0 }),
    alert(2, { ra: 0.01, dec: 0, rarity: 0.999 }),
    alert(3, { ra: 180, dec: 0, matches: [{ catalogue: 'a', name: 'b', separationArcsec: 1 }] }),
    alert(4, { ra: null, dec: null, rarity: 1 }),
  );
  const stream = listen(await connect(url, query));
  await stream.caughtUp();
  expect(stream.seqs()).toEqual(seqs);
  expect(stream.lastEventId()).toBe('4');
});

it('says that it has caught up when the last batch is a full one', async () => {
  const { url, store } = await startArchive();
  await store(...alerts(1, 100));
  const stream = listen(await connect(url, '?after=0'));
  await stream.caughtUp();
  expect(stream.seqs()).toEqual(range(1, 100));
});

it('refuses a filter or an id that it cannot read', async () => {
  const { url } = await startArchive();
  const get = (query: string) => request(url).get(`/api/alerts/stream${query}`);
  await get('?ra=10').expect(400, /all of ra, dec and radius/);
  await get('?minRarity=2').expect(400, /minRarity/);
  await get('?rarity=0.9').expect(400, /rarity/);
  await get('')
    .set('Last-Event-ID', '1 OR 1')
    .expect(400, /Last-Event-ID/);
});

it('keeps a quiet connection alive', async () => {
  const { url, app } = await startArchive();
  const feed = app.get(AlertFeed);
  const follow = feed.follow.bind(feed);
  vi.spyOn(feed, 'follow').mockImplementation((follower) =>
    follow({ ...follower, longestSilenceMs: follower.longestSilenceMs! / 1000 }),
  );

  const stream = listen(await connect(url));
  await expect.poll(() => stream.comments().length, PATIENTLY).toBeGreaterThan(2);
  expect(stream.rows()).toEqual([]);
});

it('reads no further for a client that has stopped reading, and serves the others', async () => {
  const { url, store, history } = await startArchive();
  const metadata = { padding: 'x'.repeat(60_000) };
  await store(...range(1, 600).map((n) => alert(n, { metadata })));
  const reads = vi.spyOn(history.alerts, 'after');
  const readsForStalled = () => reads.mock.calls.filter(([, filter]) => filter.minRarity === 0);

  const stalled = await connect(url, '?after=0&minRarity=0');
  let tail = '';
  for await (const chunk of readChunks(await connect(url, '?after=0'))) {
    if ((tail = (tail + chunk).slice(-20)).includes(': caught up')) break;
  }
  // The system's socket buffers take a few megabytes of the 36.
  expect(readsForStalled().length).toBeLessThan(5);

  const resumed = listen(stalled);
  await resumed.caughtUp();
  expect(resumed.seqs()).toEqual(range(1, 600));
});

it('lets go of a client that leaves, and does not hold up shutdown', async () => {
  const { url, app, close } = await startArchive();
  const feed = app.get(AlertFeed);
  const [follow, ended] = [feed.follow.bind(feed), vi.fn()];
  vi.spyOn(feed, 'follow').mockImplementation((follower) => follow(follower).pipe(finalize(ended)));
  (await connect(url)).destroy();
  await expect.poll(() => ended, PATIENTLY).toHaveBeenCalled();

  const stream = listen(await connect(url));
  await close();
  await expect(stream.ended).resolves.toBeUndefined();
});
