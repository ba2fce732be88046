import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { overview, pageOf, sourceRow } from '#history';
import { encodePng, readImage, writeFits } from '#imaging';
import {
  alert,
  emptyScore,
  range,
  reject,
  score,
  scores,
} from '../../../../libs/history/src/testing/records.js';
import { apiWith } from './testing/api.js';

const raster = { width: 2, height: 2, pixels: Float32Array.of(1, 2, 3, 4) };
const fits = writeFits(raster, { cards: { TELESCOP: 'VLA' } });
const png = await encodePng(raster);

const { api, history } = await apiWith({
  scores: [
    ...scores(1, 250),
    emptyScore(251),
    score(252, { id: '../a"b\r\nc é', rarity: 1, score: 3, alert: true, model: 'model-b' }),
    score(253, { rarity: 1, score: 9, alert: true, observedAt: new Date('2020-01-01') }),
    score(254, { id: 'reference-1', rarity: 1, score: 3, alert: true, bank: 'bank-b' }),
  ],
  alerts: [
    alert(252, { image: fits }),
    alert(253, { image: gzipSync(fits), rarity: 1 }),
    alert(254, { image: png }),
  ],
  rejects: [reject(1), reject(2, { cause: 'truncated' }), reject(3)],
});

const get = async (path: string) => (await api.get(`/api/${path}`).expect(200)).body;
const seqsOf = (page: { items: { seq: number }[] }) => page.items.map((row) => row.seq);

/** Follows the cursor to the end. */
async function allSeqs(path: string, betweenPages?: () => Promise<unknown>) {
  let page = await get(path);
  const seqs = seqsOf(page);
  while (page.next) {
    await betweenPages?.();
    page = await get(`${path}&cursor=${page.next}`);
    seqs.push(...seqsOf(page));
  }
  return seqs;
}

async function label(n: number, verdict: object) {
  const path = `/api/sources/observation-${n}/label`;
  onTestFinished(async () => void (await api.delete(path)));
  return (await api.put(path).send(verdict).expect(200)).body;
}

describe('GET /api/sources', () => {
  it('pages by rarity through ties, with empty cutouts last', async () => {
    const first = pageOf(sourceRow.strict()).parse(await get('sources'));
    expect([first.items.length, first.total]).toEqual([100, 254]);
    const ordinary = range(1, 250).sort((a, b) => (b % 100) - (a % 100) || b - a);
    expect(await allSeqs('sources?limit=23')).toEqual([253, 254, 252, ...ordinary, 251]);
    expect(await allSeqs('sources?limit=127&order=newest')).toEqual(range(1, 254).reverse());
  });

  it.each([
    ['minRarity=0.99', [254, 253, 252, 199, 99]],
    ['alert=true&model=model-a', [254, 253]],
    ['status=empty', [251]],
    ['id=source-7', [7]],
    [`id=${encodeURIComponent("' OR true --")}`, []],
    ['since=2026-03-01T18:00:05&until=2026-03-01T19:00:07%2B01:00', [6, 5]],
    ['observedUntil=2026-03-01T18:00:02Z', [253, 1]],
    ['ra=20&dec=10&radius=1', [21, 20, 19]],
  ])('filters by %s', async (filter, seqs) => {
    const page = await get(`sources?order=newest&${filter}`);
    expect([seqsOf(page), page.total]).toEqual([seqs, seqs.length]);
  });

  it.each([
    ['limit=0', 'limit'],
    ['minRarity=', 'minRarity'],
    ['minrarity=1', 'minrarity'],
    ['ra=1&dec=2', 'ra, dec and radius'],
    ['since=2026-02-30', 'since'],
    ['cursor=hello', 'cursor'],
  ])('refuses %s', async (query, named) => {
    expect((await api.get(`/api/sources?${query}`).expect(400)).body.message).toContain(named);
  });

  it('refuses the cursor of another order', async () => {
    const { next } = await get('sources');
    await api.get(`/api/sources?order=interesting&cursor=${next}`).expect(400);
  });
});

describe('one source', () => {
  it('explains itself, with its neighbours found in the history', async () => {
    expect(await get('sources/observation-252')).toMatchObject({
      threshold: 1.9,
      hasOriginal: true,
      departures: [{ name: 'filter 2', sigmas: -3 }],
      neighbours: [{ id: 'reference-1', observationId: 'observation-254' }],
    });
  });

  it('has similar sources of its own bank', async () => {
    expect((await get('sources/observation-253/similar?limit=2')).items).toMatchObject([
      { seq: 252, distance: 1 },
      { seq: 250, distance: 3 },
    ]);
    expect(seqsOf(await get('sources/observation-253/similar?limit=1&alert=false'))).toEqual([250]);
    expect(await get('sources/observation-251/similar')).toEqual({ items: [] });
  });

  it.each([
    'none',
    'none/similar',
    'none/fits',
    'observation-251/thumbnail',
    'observation-1/original',
  ])('is not found at %s', async (path) => {
    await api.get(`/api/sources/${path}`).expect(404);
  });
});

describe('downloads', () => {
  async function download(path: string) {
    const { body, headers } = await api
      .get(`/api/sources/${path}`)
      .responseType('blob')
      .expect(200);
    const name = /^attachment; filename="(.*)"$/.exec(headers['content-disposition'])?.[1];
    return { bytes: body, type: headers['content-type'], name };
  }

  it.each([
    ['observation-252/fits', fits, 'application/fits', '_._a_b__c__.fits'],
    ['observation-253/fits', gzipSync(fits), 'application/gzip', 'source-253.fits.gz'],
    ['observation-254/original', png, 'image/png', 'reference-1.png'],
  ])("give an alert's own bytes under a safe name at %s", async (path, bytes, type, name) => {
    expect(await download(path)).toEqual({ bytes, type, name });
  });

  it.each([7, 254])('give the kept pixels of source %i, which sent no FITS alert', async (n) => {
    const { bytes, name } = await download(`observation-${n}/fits`);
    expect(name).not.toContain('cleaned');
    expect((await readImage(bytes)).pixels[6]).toBeCloseTo(0.5);
  });

  it.each([7, 254])('give the cleaned cutout of source %i', async (n) => {
    const { bytes, name } = await download(`observation-${n}/cleaned`);
    const image = await readImage(bytes);
    expect(name).toMatch(/-cleaned\.fits$/);
    expect([image.pixels[6], image.centre!.ra, image.beamArcsec]).toEqual(
      [0.5, n, 5.4].map((value) => expect.closeTo(value)),
    );
  });

  it('give a stretched thumbnail', async () => {
    const { pixels } = await readImage((await download('observation-7/thumbnail')).bytes);
    expect([...pixels.subarray(4, 8)]).toEqual([0, 255, 180, 0]);
  });
});

describe('labels', () => {
  it('are set, replaced, undone and filtered by', async () => {
    const note = '<b>wings</b>, "faint"';
    expect(await label(7, { label: 'interesting', note })).toMatchObject({ previous: null });
    expect(await label(7, { label: 'artefact' })).toMatchObject({
      current: { label: 'artefact', note: '' },
      previous: { label: 'interesting', note },
    });
    expect((await get('sources?label=artefact')).items).toMatchObject([{ seq: 7, note: '' }]);
    expect((await get('sources?label=none')).total).toBe(253);

    const { body } = await api.delete('/api/sources/observation-7/label').expect(200);
    expect(body).toMatchObject({ current: null, previous: { label: 'artefact' } });
    expect(await get('sources/observation-7')).toMatchObject({ label: null, note: null });
  });

  it('need a known word and a known source', async () => {
    await api.put('/api/sources/observation-7/label').send({ label: 'nice' }).expect(400);
    await api.put('/api/sources/observation-7/label').expect(400);
    await api.put('/api/sources/none/label').send({ label: 'ordinary' }).expect(404);
  });

  it('steer the order `interesting`, which is by rarity until there are some', async () => {
    expect(seqsOf(await get('sources?order=interesting&limit=4'))).toEqual([253, 254, 252, 199]);
    for (const n of [75, 80]) await label(n, { label: 'interesting' });
    for (const n of [198, 199, 253]) await label(n, { label: 'ordinary' });

    const order = await allSeqs('sources?order=interesting&limit=1000');
    const alike = order.slice(0, 10).filter((seq) => Math.abs(seq - 80) < 25);
    expect(alike.length).toBeGreaterThan(6);
    expect(order[0], 'the rarest, and of a bank without labels').toBe(254);
    expect(order).not.toContain(75);

    const labelMeanwhile = () => label(order[0], { label: 'artefact' });
    expect(await allSeqs('sources?order=interesting&limit=100', labelMeanwhile)).toEqual(order);
  });
});

it.each([
  ['alerts?limit=2', [3, 2, 1]],
  ['alerts?limit=1&order=oldest&since=2026-03-01T18:04:13Z', [2, 3]],
  ['alerts?limit=1&order=rarity', [2, 3, 1]],
  ['alerts?minRarity=1', [2]],
  ['alerts?ra=252&dec=10&radius=0.5', [1]],
  ['rejects?limit=1&cause=not-avro', [3, 1]],
])('pages through %s', async (path, seqs) => expect(await allSeqs(path)).toEqual(seqs));

it('tells the rejects that were sent again', async () => {
  await history.rejects.markResent('reject-2');
  expect((await get('rejects?resent=true')).items).toMatchObject([
    { resentAt: expect.any(String) },
  ]);
  expect(await allSeqs('rejects?resent=false')).toEqual([3, 1]);
});

describe('GET /api/overview', () => {
  const sums = (bins: { sources: number; alerts: number }[]) => [
    bins.reduce((sum, bin) => sum + bin.sources, 0),
    bins.reduce((sum, bin) => sum + bin.alerts, 0),
  ];

  it('gives figures that add up', async () => {
    await label(7, { label: 'artefact' });
    const { totals, timeline, scores, sky, rejects } = overview.parse(await get('overview'));
    const labels = { interesting: 0, ordinary: 0, artefact: 1 };
    expect(totals).toEqual({ sources: 254, alerts: 3, empty: 1, rejects: 3, labels });
    expect([timeline.buckets, sky.cells, scores].map(sums)).toEqual([
      [254, 3],
      [254, 3],
      [253, 3],
    ]);
    expect(timeline.bucketSeconds).toBe(5);
    expect(timeline.buckets[0]).toEqual({
      start: '2026-03-01T18:00:00.000Z',
      sources: 4,
      alerts: 0,
    });
    expect(scores.at(-1)).toMatchObject({ to: 9, sources: 1 });
    expect(sky.cells).toContainEqual({ ra: 253, dec: 11, sources: 2, alerts: 2 });
    expect(rejects).toEqual([
      { cause: 'not-avro', count: 2 },
      { cause: 'truncated', count: 1 },
    ]);
  });

  it('is empty for a quiet time', async () => {
    expect(overview.parse(await get('overview?since=2030-01-01'))).toMatchObject({
      totals: { sources: 0, rejects: 0 },
      timeline: { buckets: [] },
      scores: [],
      sky: { cells: [] },
    });
  });
});

it('is described in OpenAPI', async () => {
  const { paths } = (await api.get('/docs-json').expect(200)).body;
  const required = (path: string) =>
    paths[path].get.parameters
      .filter((p: { required: boolean }) => p.required)
      .map((p: { name: string }) => p.name);
  expect([required('/api/sources'), required('/api/cone')]).toEqual([[], ['RA', 'DEC', 'SR']]);
  expect(paths['/api/sources'].get.parameters).toContainEqual(
    expect.objectContaining({ name: 'minRarity', schema: expect.objectContaining({ maximum: 1 }) }),
  );
  expect(JSON.stringify(paths['/api/alerts'].get.responses)).toContain('threshold');
  expect(JSON.stringify(paths['/api/sources/{observationId}/label'].put.requestBody)).toContain(
    'artefact',
  );
});
