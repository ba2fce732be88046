import { describe, expect, it } from 'vitest';
import { decodeModel, Detector } from '#detector';
import { readImage } from '#imaging';
import { openHistory } from '../libs/history/src/testing/open-history.js';
import { query } from '../libs/history/src/testing/read.js';
import { score } from '../libs/history/src/testing/records.js';
import { copyOfFixture } from './support/stored-history.js';

const IDS = ['fri', 'frii', 'x-shaped', 'ring', 'noise'];

const CONTENTS = `SELECT (SELECT list(id ORDER BY seq) FROM sources) AS sources,
  (SELECT list(id ORDER BY seq) FROM alerts) AS alerts, (SELECT cause FROM rejects) AS cause,
  (SELECT list(status ORDER BY status) FROM models) AS models, (SELECT note FROM labels) AS note`;
const contents = {
  sources: IDS,
  alerts: ['x-shaped'],
  cause: 'not-avro',
  models: ['active', 'held-back'],
  note: 'a ring',
};

describe.each([1, 2])('a history of format %i', (version) => {
  it.each([true, false])('can be queried (database: %s)', async (withDatabase) => {
    expect(await query(copyOfFixture(version, { withDatabase }), CONTENTS)).toEqual([contents]);
  });

  it('opens whole', async () => {
    const history = await openHistory(copyOfFixture(version));
    const { sources, alerts, rejects, models, state } = history;
    const [{ alertId, score: stored }] = await alerts.after(0, {}, 1);

    // The stored model, given the stored file, arrives at the stored pixels and score.
    const model = decodeModel((await models.file((await models.active())!.id))!);
    const assessment = new Detector(model).assess(
      await readImage((await alerts.original(alertId))!),
    );
    expect(assessment).toMatchObject({
      score: expect.closeTo(stored, 3),
      cleaned: { pixels: (await sources.cleaned(alertId))!.raster.pixels },
    });

    const [labelled] = (await sources.list({ order: 'rarity', label: 'interesting', limit: 9 }))
      .items;
    const ring = await sources.find(labelled.observationId);
    expect(ring).toMatchObject({
      ra: expect.closeTo(153),
      note: 'a ring',
      metadata: { shape: 'ring' },
    });
    expect(ring!.neighbours[0].id).toMatch(/^training-/);
    expect(await sources.similar(labelled.observationId, { limit: 9 })).toHaveLength(3);
    expect((await rejects.list({ resent: true, limit: 9 })).total).toBe(1);
    expect((await rejects.payload('hello'))?.payload).toEqual(Buffer.from('hello'));
    expect(await state.get('fixture')).toEqual({ seq: 1 });
  });

  it('takes more, and knows its repeats', async () => {
    const folder = copyOfFixture(version);
    const history = await openHistory(folder);
    const [{ alertId }] = await history.alerts.after(0, {}, 1);
    await history.store({ scores: [score(1, { observationId: alertId }), score(2)] });
    await history.close();
    expect(await query(folder, CONTENTS)).toEqual([{ ...contents, sources: [...IDS, 'source-2'] }]);
  });
});

it('keeps every value of format 1 through its migration', async () => {
  const folder = copyOfFixture(1);
  const tables = ['sources', 'alerts', 'rejects', 'models', 'labels'];
  const everything = async () => {
    const rows = [];
    for (const table of tables) rows.push(await query(folder, `FROM ${table} ORDER BY 1`));
    return rows;
  };
  const before = await everything();
  await (await openHistory(folder)).close();
  const after = await everything();
  expect(after).toMatchObject(before);
  expect(after[0][0]).toMatchObject({ described_from: 'image', flux_jy: null });
});

it('reads the pixels, matches and reviewer of format 2', async () => {
  const history = await openHistory(copyOfFixture(2));
  const { items } = await history.sources.list({ order: 'newest', limit: 9 });
  const [, ring, , , fri] = items;
  expect(ring).toMatchObject({ id: 'ring', reviewer: 'night shift' });
  expect(fri.matches).toEqual([{ catalogue: 'clusters', name: 'A 1', separationArcsec: 2.5 }]);

  const [{ alertId }] = await history.alerts.after(0, {}, 1);
  const sent = await readImage((await history.alerts.original(alertId))!);
  const kept = (await history.pixels.of(alertId))!;
  expect(kept.beamArcsec).toBe(sent.beamArcsec);
  const difference = Math.max(...kept.pixels) - Math.max(...sent.pixels);
  expect(Math.abs(difference)).toBeLessThan(0.51 * kept.step);
});
