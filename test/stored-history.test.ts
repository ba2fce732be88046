import { expect, it } from 'vitest';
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

it.each([true, false])('queries a version 1 history (database: %s)', async (withDatabase) => {
  expect(await query(copyOfFixture(1, { withDatabase }), CONTENTS)).toEqual([contents]);
});

it('opens a version 1 history whole', async () => {
  const history = await openHistory(copyOfFixture(1));
  const { sources, alerts, rejects, models, state } = history;
  const [{ alertId, score: stored }] = await alerts.after(0, {}, 1);

  // The stored model, given the stored file, arrives at the stored pixels and score.
  const model = decodeModel((await models.file((await models.active())!.id))!);
  const assessment = new Detector(model).assess(await readImage((await alerts.original(alertId))!));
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

it('adds to a version 1 history, and knows its repeats', async () => {
  const folder = copyOfFixture(1);
  const history = await openHistory(folder);
  const [{ alertId }] = await history.alerts.after(0, {}, 1);
  await history.store({ scores: [score(1, { observationId: alertId }), score(2)] });
  await history.close();
  expect(await query(folder, CONTENTS)).toEqual([{ ...contents, sources: [...IDS, 'source-2'] }]);
});
