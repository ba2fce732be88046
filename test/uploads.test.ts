import { gzipSync } from 'node:zlib';
import request from 'supertest';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { History } from '#history';
import { readImage, writeFits } from '#imaging';
import { encodeCutout, joinMessages, MAX_MESSAGE_BYTES } from '#messages';
import { Transport } from '#transport';
import { score } from '../libs/history/src/testing/records.js';
import { runCli } from './support/cli.js';
import { simulatedCutouts, upload } from './support/cutouts.js';
import { PATIENTLY, startMonitor } from './support/monitor.js';

const [first, second, third] = simulatedCutouts(3);
const good = (id: string) =>
  encodeCutout({ id, ra: null, dec: null, observedAt: null, image: third.fits, metadata: {} });

describe('the embedded monitor', () => {
  let monitor: Awaited<ReturnType<typeof startMonitor>>;
  beforeAll(async () => void (monitor = await startMonitor()));
  afterAll(() => monitor.close());

  const post = (query: object, body: Buffer, type = 'application/octet-stream') =>
    request(monitor.url).post('/api/cutouts').query(query).type(type).send(body);
  const get = async (path: string) => (await request(monitor.url).get(path).expect(200)).body;

  it('stores a cutout as empty, with the reason, if its position is not in the image', async () => {
    const { body } = await post({ id: 'elsewhere', ra: 10, dec: -5 }, second.fits).expect(202);
    expect(await get(`/api/sources/${body.observationId}`)).toMatchObject({
      status: 'empty',
      reason: 'the position lies outside the image',
    });
  });

  it('has stored a cutout, with all that its sender said, by the time it answers', async () => {
    const query = {
      id: 'a <b>',
      ra: first.ra,
      dec: first.dec + 1e-4,
      observedAt: '2026-01-02T03:04:05+01:00',
      metadata: '{"tile":"7"}',
    };
    const { body } = await post(query, first.fits).expect(202);
    expect(await get(`/api/sources/${body.observationId}`)).toMatchObject({
      id: 'a <b>',
      ra: query.ra,
      dec: query.dec,
      status: 'scored',
      observedAt: '2026-01-02T02:04:05.000Z',
      metadata: { tile: '7' },
    });
  });

  it("takes the position from the image when the sender gives none, whatever the body's type", async () => {
    const { body } = await post(
      { id: 'b', ra: '', dec: '' },
      gzipSync(second.fits),
      'text/plain',
    ).expect(202);
    const source = await get(`/api/sources/${body.observationId}`);
    expect(source.ra).toBeCloseTo(second.ra, 5);
    expect(source.dec).toBeCloseTo(second.dec, 5);
  });

  it('says what became of an upload, also when it is sent again', async () => {
    const blank = writeFits({ width: 40, height: 40, pixels: new Float32Array(1600) });
    for (let time = 0; time < 2; time++) {
      const scored = (await post({ id: 'told' }, first.fits).expect(202)).body;
      const { score, rarity, alert, flags } = await get(`/api/sources/${scored.observationId}`);
      expect(scored).toMatchObject({ verdict: 'scored', score, rarity, alert, flags });
      const empty = (await post({ id: 'told' }, blank).expect(202)).body;
      expect(empty).toMatchObject({ verdict: 'empty', score: null, reason: expect.any(String) });
    }
  });

  it('keeps the beam and the noise that a sender gives', async () => {
    const { width, height, pixels, pixelArcsec } = await readImage(first.fits);
    const bare = writeFits({ width, height, pixels, pixelArcsec });
    const { body } = await post({ id: 'bare', beam: 5.4, noise: 1.5e-4 }, bare).expect(202);
    expect(await monitor.app.get(History).pixels.of(body.observationId)).toMatchObject({
      beamArcsec: 5.4,
      beamFrom: 'given',
      noise: expect.closeTo(1.5e-4, 8),
    });
  });

  it('deletes a source by its id, and says which ids it does not know', async () => {
    const { body } = await post({ id: 'J1/2 ?' }, first.fits).expect(202);
    const { code, stdout, stderr } = await runCli(['delete', 'J1/2 ?', 'J1', '--url', monitor.url]);
    expect(stdout).toContain(body.observationId);
    expect(stderr).toContain('No source J1');
    expect(code).toBe(1);
    await request(monitor.url).get(`/api/sources/${body.observationId}`).expect(404);
  });

  it('stores a repeat once, and a new image of the same source anew', async () => {
    const before = monitor.app.get(History).sources.lastSeq();
    const ids = [];
    for (const { fits } of [first, first, second]) {
      ids.push((await post({ id: 'c' }, fits).expect(202)).body.observationId);
    }
    expect(ids[1]).toBe(ids[0]);
    expect(ids[2]).not.toBe(ids[0]);
    expect(monitor.app.get(History).sources.lastSeq()).toBe(before + 2);
  });

  it('gives two scores and one reject for a good message, hello, and a good message', async () => {
    const before = monitor.app.get(History).sources.lastSeq();
    const values = [good('d1'), Buffer.from('hello'), good('d2')];
    await monitor.app
      .get(Transport)
      .publish(values.map((value) => ({ topic: 'cutouts', key: null, value })));

    expect(monitor.app.get(History).sources.lastSeq()).toBe(before + 2);
    expect((await get('/api/rejects')).items).toMatchObject([
      { id: null, cause: 'not-avro', origin: { topic: 'cutouts' }, payloadBytes: 5 },
    ]);
  });

  it('takes a batch whole or not at all', async () => {
    const batch = (body: Buffer) =>
      request(monitor.url).post('/api/cutouts/batch').type('application/octet-stream').send(body);
    const before = monitor.app.get(History).sources.lastSeq();
    const whole = joinMessages([good('e1'), good('e2')]);
    for (const cut of [whole.subarray(0, -1), Buffer.concat([whole, Buffer.alloc(3)])]) {
      expect((await batch(cut).expect(400)).body.message).toMatch(/message [23] is cut short/);
    }
    await batch(joinMessages([good('e1'), Buffer.from('hello')])).expect(400);
    await batch(Buffer.alloc(4 * 1001)).expect(413);
    expect(monitor.app.get(History).sources.lastSeq()).toBe(before);

    const { body } = await batch(whole).expect(202);
    expect(body.receipts).toMatchObject([{ verdict: 'scored' }, { verdict: 'scored' }]);
    expect(await get(`/api/sources/${body.observationIds[1]}`)).toMatchObject({ id: 'e2' });
  });

  it('keeps an unreadable image as one reject, however often it is sent', async () => {
    const cut = first.fits.subarray(0, 5000);
    const { body } = await post({ id: 'cut' }, cut).expect(202);
    expect(body).toMatchObject({ verdict: 'rejected', cause: 'truncated' });
    await post({ id: 'cut' }, cut).expect(202, body);
    await request(monitor.url).post(`/api/rejects/${body.observationId}/resend`).expect(202);
    const reject = await get(`/api/rejects/${body.observationId}`);
    expect(reject).toMatchObject({ id: 'cut', reason: body.reason });
    expect((await get('/api/rejects?id=cut')).items).toEqual([reject]);
  });

  it('keeps a stray message on one of its own topics as a reject', async () => {
    await monitor.app
      .get(Transport)
      .publish([{ topic: 'scores', key: null, value: Buffer.from('stray') }]);
    const { items } = await get('/api/rejects');
    expect(items).toContainEqual(
      expect.objectContaining({ origin: expect.objectContaining({ topic: 'scores' }) }),
    );
  });

  it.each([
    [{}, 'id'],
    [{ id: 'x', ra: 'north', dec: 0 }, 'ra'],
    [{ id: 'x', ra: 10, dec: 91 }, 'dec'],
    [{ id: 'x', ra: 10 }, 'dec'],
    [{ id: 'x', beam: -1 }, 'beam'],
    [{ id: 'x', noise: 'low' }, 'noise'],
    [{ id: 'x', metadata: '[1]' }, 'metadata'],
    [{ id: 'x', declination: 3 }, 'declination'],
  ])('refuses the query %o and names the field', async (query, field) => {
    const { body } = await post(query, first.fits).expect(400);
    expect(body.message).toContain(field);
  });

  it('refuses an empty body and one past the limit', async () => {
    await post({ id: 'x' }, Buffer.alloc(0)).expect(400);
    const response = await upload(monitor.url, {
      id: 'x',
      fits: Buffer.alloc(MAX_MESSAGE_BYTES + 1),
    });
    expect(response.status).toBe(413);
  });

  it('reports throughput, lag, stages, rejects, alert rate and model age', async () => {
    const { text } = await request(monitor.url).get('/metrics').expect(200);
    expect(text).toMatch(/^oddlobe_cutouts_total\{status="scored"\} [1-9]/m);
    expect(text).toMatch(/^oddlobe_consumer_lag\{group="oddlobe-scorer"\} 0$/m);
    expect(text).toMatch(/^oddlobe_stage_seconds_count\{stage="describe"\} [1-9]/m);
    expect(text).toMatch(/^oddlobe_rejects_total\{cause="not-avro"\} 1$/m);
    expect(text).toMatch(/^oddlobe_alert_rate [\d.]+$/m);
    expect(text).toMatch(/^oddlobe_model_age_seconds -?[\d.]+$/m);
  });

  it('describes its routes in OpenAPI', async () => {
    await request(monitor.url).get('/docs').expect(200).expect('Content-Type', /html/);
    const { paths } = await get('/docs-json');
    const names = paths['/api/cutouts'].post.parameters.map(({ name }: { name: string }) => name);
    expect(names).toEqual(expect.arrayContaining(['id', 'ra', 'dec']));
  });
});

describe('a monitor with --retain', () => {
  it('lets an ordinary source go, and keeps a labelled one', async () => {
    const monitor = await startMonitor({ retain: '1s' });
    onTestFinished(() => monitor.close());
    const history = monitor.app.get(History);
    const inAnHour = new Date(Date.now() + 3_600_000);
    await history.store({ scores: [1, 2].map((n) => score(n, { scoredAt: inAnHour })) });
    await history.labels.set('observation-1', { label: 'interesting', note: '' });
    await history.revisions.update([1, 2].map((seq) => ({ seq, scoredAt: new Date() })));

    await vi.waitUntil(() => history.sources.count() === 1, PATIENTLY);
    await request(monitor.url).get('/api/sources/observation-1').expect(200);
  });
});

describe('a full monitor', () => {
  it('answers 429 with Retry-After, and stores exactly what it accepted', async () => {
    const monitor = await startMonitor({ maxPending: 2 });
    onTestFinished(() => monitor.close());
    const responses = await Promise.all(
      simulatedCutouts(40).map((cutout) => upload(monitor.url, cutout)),
    );
    const refused = responses.filter(({ status }) => status !== 202);
    expect(new Set(refused.map((r) => `${r.status} ${r.headers.get('retry-after')}`))).toEqual(
      new Set(['429 1']),
    );
    expect(monitor.app.get(History).sources.lastSeq()).toBe(responses.length - refused.length);
  });
});
