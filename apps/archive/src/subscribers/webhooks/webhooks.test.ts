import type { ServerResponse } from 'node:http';
import { Webhook } from 'standardwebhooks';
import { expect, it, vi } from 'vitest';
import { alert, range } from '../../../../../libs/history/src/testing/records.js';
import { type SeenRequest, startHttpServer } from '../../../../../test/support/http-server.js';
import { PATIENTLY } from '../../../../../test/support/monitor.js';
import { SECRET, startArchive, writeWebhooks } from '../testing/archive.js';

const hooks = (...webhooks: object[]) =>
  writeWebhooks({
    pageUrl: 'https://oddlobe.example.org/survey/',
    webhooks: webhooks.map((fields, n) => ({ name: `hook-${n}`, secret: SECRET, ...fields })),
  });

const bodies = (requests: SeenRequest[]) => requests.map(({ body }) => JSON.parse(body));
const seqs = (requests: SeenRequest[]) => bodies(requests).map(({ seq }) => seq);
const metrics = async (url: string) => (await fetch(`${url}/metrics`)).text();

it("posts each alert in order, with a signature that the standard's own library accepts", async () => {
  const { url, requests } = await startHttpServer();
  const { store, history } = await startArchive({ webhooks: hooks({ url }) });
  await store(alert(1, { id: 'Süd' }), alert(2), alert(3));
  await expect.poll(() => seqs(requests), PATIENTLY).toEqual([1, 2, 3]);

  const [{ body, headers }] = requests;
  expect(new Webhook(SECRET).verify(body, headers)).toEqual({
    type: 'alert',
    ...(await history.alerts.after(0, {}, 1))[0],
    url: 'https://oddlobe.example.org/survey/#/sources/observation-1',
  });
  expect(headers['webhook-id']).toBe('observation-1');
});

it('gives each webhook its own filter', async () => {
  const [rare, cone] = [await startHttpServer(), await startHttpServer()];
  const { store } = await startArchive({
    webhooks: hooks(
      { url: rare.url, filter: { minRarity: 0.999 } },
      { url: cone.url, filter: { ra: 2.5, dec: 10, radius: 1 } },
    ),
  });
  await store(alert(1, { rarity: 1 }), alert(2), alert(3, { rarity: 1 }));
  await expect.poll(() => seqs(rare.requests), PATIENTLY).toEqual([1, 3]);
  await expect.poll(() => seqs(cone.requests), PATIENTLY).toEqual([2, 3]);
});

it("keeps a sender's text from becoming Slack's markup", async () => {
  const { url, requests } = await startHttpServer();
  const { store } = await startArchive({
    webhooks: hooks({ url, format: 'slack', secret: undefined }),
  });
  await store(alert(1, { id: '<!channel> `*a*\n& <https://x.example|b>', ra: 150, dec: -2.5 }));
  await expect.poll(() => requests.length, PATIENTLY).toBe(1);
  expect(bodies(requests)[0].text).toBe(
    '*Unusual source* `&lt;!channel&gt; \ufffd*a*\ufffd&amp; &lt;https://x.example|b&gt;`' +
      ' · rarity 0.9950 · score 2.00 · `10:00:00.00 -02:30:00.0`' +
      ' · <https://oddlobe.example.org/survey/#/sources/observation-1|view>',
  );
});

const findings = {
  explanation: 'Three times wider than sources of its length.',
  resembles: 'X-shaped',
  extrapolated: true,
  ...{ fluxJy: 1.2345, peakJyPerBeam: 0.00042, sizeArcsec: 48.26, snr: 1234 },
  matches: [{ catalogue: 'clusters', name: 'Abell <85>', separationArcsec: 3.25 }],
};

it('says why a source is odd, how large it is and whether it is known', async () => {
  const [json, slack, unmatched] = await Promise.all(range(1, 3).map(() => startHttpServer()));
  const { store } = await startArchive({
    webhooks: hooks(
      { url: json.url },
      { url: slack.url, format: 'slack', filter: { unmatched: false } },
      { url: unmatched.url, filter: { unmatched: true } },
    ),
  });
  await store(alert(1, findings), alert(2));
  await expect.poll(() => bodies(json.requests)[0], PATIENTLY).toMatchObject(findings);
  await expect.poll(() => seqs(unmatched.requests), PATIENTLY).toEqual([2]);
  await vi.waitUntil(() => slack.requests.length, PATIENTLY);
  expect(bodies(slack.requests)[0].text.split('\n')).toEqual([
    expect.stringContaining('`source-1` · rarity 0.9950 (extrapolated)'),
    '> Three times wider than sources of its length. · Resembles: X-shaped',
    '> 1.23 Jy · peak 420 µJy/beam · 48.3″ across · S/N 1230',
    '> Known: `Abell &lt;85&gt;` in `clusters` at 3.3″',
  ]);
});

it('posts to Slack once a second at most, with the alerts that waited combined', async () => {
  const { url, requests } = await startHttpServer((response, count) =>
    response.writeHead(count === 1 ? 500 : 200).end(),
  );
  const { store } = await startArchive({ webhooks: hooks({ url, format: 'slack' }) });
  await store(alert(1));
  await vi.waitUntil(() => requests.length, PATIENTLY);
  await store(...range(2, 13).map((n) => alert(n)));

  const posted = () => requests.map(({ body }) => body.match(/(?<=`source-)\d+/g)!.map(Number));
  await expect.poll(posted, PATIENTLY).toEqual([[1], [1], range(2, 11), [12, 13]]);
  const gapsMs = requests.slice(1).map(({ atMs }, index) => atMs - requests[index].atMs);
  expect(Math.min(...gapsMs)).toBeGreaterThan(900);
});

it('stops at 410 Gone, and goes on from there when the operator gives another address', async () => {
  const gone = await startHttpServer((response) => response.writeHead(410).end());
  const before = await startArchive({ webhooks: hooks({ url: gone.url }) });
  await before.store(alert(1), alert(2));
  await expect.poll(before.logged, PATIENTLY).toContain('410 Gone');
  expect(await metrics(before.url)).toContain('oddlobe_webhook_failing{webhook="hook-0"} 1');
  expect(before.logged()).not.toContain('retryInMs');
  await before.close();

  const { url, requests } = await startHttpServer();
  await startArchive({ webhooks: hooks({ url }), data: before.data });
  await expect.poll(() => seqs(requests), PATIENTLY).toEqual([1, 2]);
  expect(seqs(gone.requests)).toEqual([1]);
});

it('signs with a plain-text secret, and says how a library can verify that', async () => {
  const secret = 'plain text, long enough';
  const { url, requests } = await startHttpServer();
  const { store, logged } = await startArchive({ webhooks: hooks({ url, secret }, { url }) });
  expect(logged().match(/whsec_ followed by the base64 of the text/g)).toHaveLength(1);
  expect(logged()).not.toContain(secret);

  await store(alert(1));
  await vi.waitUntil(() => requests.length === 2, PATIENTLY);
  const signature = ({ headers, body }: SeenRequest) =>
    new Webhook(`whsec_${btoa(secret)}`).sign(
      'observation-1',
      new Date(1000 * Number(headers['webhook-timestamp'])),
      body,
    );
  expect(
    requests.filter((seen) => seen.headers['webhook-signature'] === signature(seen)),
  ).toHaveLength(1);
});

it('lets a request under way at shutdown finish, and does not send it again', async () => {
  const held: ServerResponse[] = [];
  const { url, requests } = await startHttpServer((response, count) =>
    count === 1 ? held.push(response) : response.end(),
  );
  const webhooks = hooks({ url });
  const before = await startArchive({ webhooks });
  await before.store(alert(1), alert(2));
  await vi.waitUntil(() => held.length, PATIENTLY);
  const closed = before.close();
  held[0].end();
  await closed;

  await startArchive({ webhooks, data: before.data });
  await expect.poll(() => seqs(requests), PATIENTLY).toEqual([1, 2]);
});

it('goes on after the history has failed a read', async () => {
  const { url, requests } = await startHttpServer();
  const { store, history } = await startArchive({ webhooks: hooks({ url }) });
  vi.spyOn(history.alerts, 'after').mockRejectedValueOnce(new Error('the disk is away'));
  await store(alert(1));
  await expect.poll(() => seqs(requests), PATIENTLY).toEqual([1]);
});

it('tries again under the same id, heeds Retry-After and follows no redirect', async () => {
  const elsewhere = await startHttpServer();
  const { url, requests } = await startHttpServer((response, count) => {
    if (count === 1) response.writeHead(429, { 'retry-after': '1.5' });
    if (count === 2) response.writeHead(307, { location: elsewhere.url });
    response.end();
  });
  const archive = await startArchive({ webhooks: hooks({ url }) });
  await archive.store(alert(1), alert(2));

  await expect.poll(() => seqs(requests), PATIENTLY).toEqual([1, 1, 1, 2]);
  expect(requests[1].atMs - requests[0].atMs).toBeGreaterThan(1400);
  expect(requests[2].headers['webhook-id']).toBe(requests[0].headers['webhook-id']);
  expect(elsewhere.requests).toEqual([]);
  expect(await metrics(archive.url)).toContain('{webhook="hook-0",outcome="failed"} 2');
  expect(await metrics(archive.url)).toContain('oddlobe_webhook_failing{webhook="hook-0"} 0');
});

it('goes on past an alert that is too large for the receiver', async () => {
  const { url, requests } = await startHttpServer((response, count) =>
    response.writeHead(count === 1 ? 413 : 204).end(),
  );
  const { store } = await startArchive({ webhooks: hooks({ url }) });
  await store(alert(1), alert(2));
  await expect.poll(() => seqs(requests), PATIENTLY).toEqual([1, 2]);
});

it('serves the others while one endpoint hangs and one fails, and both catch up after a restart', async () => {
  let isMended = false;
  const healthy = await startHttpServer();
  const hanging = await startHttpServer((response) => isMended && response.end());
  const failing = await startHttpServer((response, count) =>
    response.writeHead(isMended || count <= 2 ? 200 : 500).end(),
  );
  const webhooks = hooks(...[hanging, failing, healthy].map(({ url }) => ({ url })));

  const before = await startArchive({ webhooks });
  await before.store(...range(1, 5).map((n) => alert(n)));
  await expect.poll(() => seqs(healthy.requests), PATIENTLY).toEqual(range(1, 5));
  await expect.poll(() => metrics(before.url), PATIENTLY).toContain('failing{webhook="hook-1"} 1');
  await before.close();

  isMended = true;
  hanging.requests.length = failing.requests.length = 0;
  await (await startArchive({ webhooks, data: before.data })).store(alert(6));
  await expect.poll(() => seqs(hanging.requests), PATIENTLY).toEqual(range(1, 6));
  await expect.poll(() => seqs(failing.requests), PATIENTLY).toEqual(range(3, 6));
  await expect.poll(() => seqs(healthy.requests), PATIENTLY).toEqual(range(1, 6));
});

it('starts a new webhook at the present, unless its filter names a time', async () => {
  const before = await startArchive();
  await before.store(alert(1));
  await before.close();

  const [fresh, backdated] = [await startHttpServer(), await startHttpServer()];
  const webhooks = hooks(
    { url: fresh.url },
    { url: backdated.url, filter: { since: '2026-01-01' } },
  );
  await (await startArchive({ webhooks, data: before.data })).store(alert(2));
  await expect.poll(() => seqs(fresh.requests), PATIENTLY).toEqual([2]);
  await expect.poll(() => seqs(backdated.requests), PATIENTLY).toEqual([1, 2]);
});

it('sends the rarest few on a schedule, each alert in one digest', async () => {
  const { url, requests } = await startHttpServer();
  const digest = { top: 2, schedule: '* * * * * *' };
  const { store } = await startArchive({ webhooks: hooks({ url, digest }) });
  const rarities: Record<number, number> = { 7: 0.998, 130: 0.9999, 249: 0.999 };
  await store(...range(1, 250).map((n) => alert(n, { rarity: rarities[n] ?? 0.99 })));
  await vi.waitUntil(() => requests.length === 1, PATIENTLY);
  await store(alert(251));
  await vi.waitUntil(() => requests.length === 2, PATIENTLY);

  expect(bodies(requests)).toMatchObject([
    { type: 'digest', total: 250, alerts: [{ seq: 130 }, { seq: 249 }] },
    { type: 'digest', total: 1, alerts: [{ seq: 251 }] },
  ]);
});

it('sends at once a digest that fell due while the monitor was down', async () => {
  const { url, requests } = await startHttpServer();
  const webhooks = hooks({ url, format: 'slack', digest: { schedule: '0 0 1 1 *' } });
  const before = await startArchive({ webhooks });
  await before.store(alert(1), alert(2, { rarity: 1 }));
  await before.history.state.set('webhook/hook-0', {
    version: 1,
    seq: 0,
    at: '2020-06-01T00:00:00Z',
  });
  await before.close();
  expect(requests).toEqual([]);

  await startArchive({ webhooks, data: before.data });
  await vi.waitUntil(() => requests.length === 1, PATIENTLY);
  expect(bodies(requests)[0].text).toMatch(
    /rarest 2 of 2 alerts.*\n1\. `source-2`.*\n2\. `source-1`/,
  );
});

it('refuses a place that a newer release stored', async () => {
  const before = await startArchive();
  await before.history.state.set('webhook/hook-0', { version: 2 });
  await before.close();
  const { url } = await startHttpServer();
  await expect(startArchive({ webhooks: hooks({ url }), data: before.data })).rejects.toThrow(
    /newer/,
  );
});
