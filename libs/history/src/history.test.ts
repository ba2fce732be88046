import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { firstValueFrom } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch.js';
import { databasePath } from './database/file.js';
import { History } from './history.js';
import { alertRow, rejectRow, sourceDetail } from './shapes.js';
import { openHistory } from './testing/open-history.js';
import { alert, emptyScore, reject, score, scores } from './testing/records.js';

describe('storing', () => {
  it('gives back what it was given', async () => {
    const history = await openHistory();
    const findings = {
      ...{ fluxJy: 0.25, peakJyPerBeam: 0.125, sizeArcsec: 40, snr: 12, beamFrom: 'header' },
      ...{ explanation: 'Wider than most.', resembles: 'ring', extrapolated: true },
      matches: [{ catalogue: 'clusters', name: 'A 1', separationArcsec: 2.5 }],
    };
    const own = {
      alert: true,
      flags: ['edge'],
      observedAt: new Date(-1001),
      noise: 0.01,
      reason: null,
    };
    const source = score(1, { ...findings, ...own });
    await history.store({ scores: [source], alerts: [alert(1, findings)], rejects: [reject(1)] });

    const { descriptor, cleaned, pixels, ...fields } = source;
    expect(sourceDetail.strict().parse(await history.sources.find('observation-1'))).toEqual({
      ...fields,
      ...{ seq: 1, label: null, note: null, threshold: 1.9, hasOriginal: true },
      ...{ reviewer: null, hasPixels: true, describedFrom: 'image', otherObservations: [] },
      observedAt: '1969-12-31T23:59:58.999Z',
      scoredAt: '2026-03-01T18:00:01.000Z',
      neighbours: [{ ...source.neighbours[0], observationId: null }],
    });
    expect((await history.sources.cleaned('observation-1'))?.raster.pixels[5]).toBe(1);
    expect((await history.pixels.of('observation-1'))?.pixels[6]).toBe(0.5);

    const { image, ...alertFields } = alert(1, findings);
    expect(alertRow.strict().parse((await history.alerts.after(0, {}, 9))[0])).toEqual({
      ...alertFields,
      seq: 1,
      scoredAt: '2026-03-01T18:00:01.000Z',
    });
    expect(await history.alerts.original('observation-1')).toEqual(image);

    const [rejected] = (await history.rejects.list({ limit: 9 })).items;
    expect(rejectRow.strict().parse(rejected)).toMatchObject({
      origin: { topic: 'cutouts', partition: 3, offset: '9007199254740993' },
      payloadBytes: 5,
    });
    expect(await history.rejects.payload('reject-1')).toEqual({
      topic: 'cutouts',
      key: null,
      payload: Buffer.from('hello'),
    });
  });

  it('keeps the first of each key: in a batch, in calls at once and after a restart', async () => {
    const folder = scratchFolder();
    const before = await openHistory(folder);
    const batch = {
      scores: [score(1), score(1, { model: 'later' }), emptyScore(2)],
      alerts: [alert(1), alert(1)],
      rejects: [reject(1), reject(1)],
    };
    expect(await Promise.all([before.store(batch), before.store(batch)])).toEqual([
      { sources: 2, alerts: 1, rejects: 1, lastAlertSeq: 1 },
      { sources: 0, alerts: 0, rejects: 0, lastAlertSeq: 1 },
    ]);
    await before.close();

    const history = await openHistory(folder);
    expect(await history.store({ ...batch, scores: scores(1, 3) })).toMatchObject({ sources: 1 });
    expect(await history.sources.find('observation-1')).toMatchObject({ model: 'model-a' });
    expect(await history.sources.find('observation-3')).toMatchObject({ seq: 3 });
    expect(await history.sources.has('observation-2')).toBe(true);
    expect(await history.sources.has('observation-4')).toBe(false);
  });

  it('takes a batch of more than one data chunk, and images of many megabytes', async () => {
    const history = await openHistory();
    const image = randomBytes(20e6);
    const alerts = [alert(1, { image }), alert(2, { image })];
    const notice = await history.store({ scores: scores(1, 4100), alerts });
    expect(notice).toMatchObject({ sources: 4100, alerts: 2 });
    expect(await history.sources.find('observation-4100')).toMatchObject({ seq: 4100 });
    expect((await history.alerts.original('observation-2'))?.equals(image)).toBe(true);
  });

  it('is not poisoned by odd values', async () => {
    const history = await openHistory();
    const id = `'); DROP TABLE sources; -- \0 🌀 ?`;
    const metadata = JSON.parse('{"__proto__": "a", "": "b"}');
    const odd = { id, metadata, ra: Infinity, score: NaN, observedAt: new Date(NaN) };
    await history.store({ scores: [score(1, odd), score(2, { observedAt: new Date(8.64e15) })] });

    const found = await history.sources.find('observation-1');
    expect(found).toMatchObject({ id, ra: null, score: null, observedAt: null });
    expect(Object.entries(found!.metadata)).toEqual(Object.entries(metadata));
    const cone = { ra: 0, dec: 0, radius: 180, order: 'rarity', limit: 9 } as const;
    expect((await history.sources.list(cone)).items.map((row) => row.seq)).toEqual([2]);
  });

  it('stores nothing of a batch that fails, and works again afterwards', async () => {
    const onProblem = vi.fn();
    const history = await openHistory(scratchFolder(), { onProblem });
    const broken = alert(1, { id: 5 as never });
    await expect(history.store({ scores: [score(1)], alerts: [broken] })).rejects.toThrow(
      /Cannot write to .*history\.duckdb/,
    );
    expect(await history.sources.find('observation-1')).toBeUndefined();

    expect(await history.store({ scores: [score(1)] })).toMatchObject({ sources: 1 });
    expect(onProblem.mock.calls).toEqual([[expect.stringContaining('Cannot write')], [undefined]]);
  });

  it('gives notice once a commit can be read', async () => {
    const history = await openHistory();
    const notice = firstValueFrom(history.stored);
    void history.store({ alerts: [alert(1), alert(2, { rarity: 0.999 })] });
    expect(await notice).toMatchObject({ alerts: 2, lastAlertSeq: 2 });
    expect(await history.alerts.after(0, { minRarity: 0.998 }, 9)).toMatchObject([{ seq: 2 }]);
    expect(await history.alerts.after(2, {}, 9)).toEqual([]);
  });

  it('keeps state across a restart', async () => {
    const folder = scratchFolder();
    const before = await openHistory(folder);
    await before.state.set('cursor', { seq: 1 });
    await before.state.set('cursor', { seq: 2 });
    await before.close();
    const { state } = await openHistory(folder);
    expect([await state.get('cursor'), await state.get('other')]).toEqual([{ seq: 2 }, undefined]);
  });
});

describe('opening', () => {
  it('refuses a second opener in the same process, and leaves the first working', async () => {
    const folder = scratchFolder();
    const history = await openHistory(folder);
    await expect(History.open(`${folder}/.`)).rejects.toThrow(/in use by this process/);
    expect(await history.store({ scores: [score(1)] })).toMatchObject({ sources: 1 });
  });

  it('refuses a path that DuckDB would misread', async () => {
    await expect(History.open(`${scratchFolder()}/why?`)).rejects.toThrow('may not contain a ?');
  });

  it('names a file that is not a history', async () => {
    const folder = scratchFolder();
    writeFileSync(databasePath(folder), 'hello');
    await expect(History.open(folder)).rejects.toThrow(
      /Cannot open .*history\.duckdb: .*not a valid/,
    );
  });
});
