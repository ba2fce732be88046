import { parse } from 'csv-parse/sync';
import { describe, expect, it, onTestFinished } from 'vitest';
import { alertRow, descriptorSample, pageOf, sourceDetail } from '#history';
import { packPixels, readImage, writeFits } from '#imaging';
import { alert, emptyScore, range, score } from '../../../../libs/history/src/testing/records.js';
import { describeWith } from '../../../../test/support/needs.js';
import { askPython } from '../../../../test/support/python.js';
import { apiWith } from './testing/api.js';

const match = { catalogue: 'clusters', name: 'Abell 85', separationArcsec: 2.5 };
const giant = { fluxJy: 1.5, peakJyPerBeam: 0.02, sizeArcsec: 400, snr: 90, matches: [match] };
const explained = { explanation: 'Three times wider', resembles: 'X-shaped', extrapolated: true };
const sent = await readImage(
  writeFits(
    { width: 8, height: 8, pixels: Float32Array.from(range(1, 64), (n) => n / 1000) },
    { centre: { ra: 50, dec: -20 }, pixelArcsec: 2, beamArcsec: 6, cards: { BUNIT: 'JY/BEAM' } },
  ),
);
const FILLERS = 5100;

const { api } = await apiWith({
  scores: [
    score(1, { id: 'J0102+1030 West', ra: 50, dec: -20, rarity: 0.99, ...giant, ...explained }),
    score(2, { ra: 50, dec: -20.03, rarity: 1, flags: ['edge'], sizeArcsec: 380, fluxJy: 0.1 }),
    score(3, { ra: 50, dec: -20.01, rarity: 0.95, sizeArcsec: 8, snr: 6, fluxJy: 0.001 }),
    score(4, { id: '100%_east', rarity: 0.98, bank: 'bank-b', descriptor: Float32Array.of(1) }),
    score(5, { rarity: 0.97, pixels: packPixels(sent, { noise: 1e-4 }) }),
    emptyScore(6),
    ...range(7, 6 + FILLERS).map((n) => score(n, { rarity: 1 / n, model: 'filler' })),
  ],
  alerts: [alert(1, { ...giant, ...explained }), alert(4)],
});

const get = async (path: string) => (await api.get(`/api/${path}`).expect(200)).body;
const seqsAt = async (path: string) =>
  (await get(path)).items.map(({ seq }: { seq: number }) => seq);
const download = (path: string) => api.get(`/api/${path}`).responseType('blob').expect(200);

async function review(n: number, changes: object) {
  const path = `/api/sources/observation-${n}/label`;
  onTestFinished(async () => void (await api.delete(path)));
  return (await api.patch(path).send(changes).expect(200)).body;
}

it('gives measures, explanation and matches with sources and alerts', async () => {
  const source = sourceDetail.strict().parse(await get('sources/observation-1'));
  const { items } = pageOf(alertRow.strict()).parse(await get('alerts?order=oldest'));
  for (const row of [source, items[0]]) expect(row).toMatchObject({ ...giant, ...explained });
  expect(items[1]).toMatchObject({ fluxJy: null, extrapolated: false, matches: [] });
});

it.each([
  ['sources?minFluxJy=0.1', [2, 1]],
  ['sources?minSizeArcsec=8&maxSizeArcsec=390', [2, 3]],
  ['sources?maxSnr=10&maxFluxJy=1', [3]],
  ['sources?unmatched=false', [1]],
  ['sources?unmatched=true&model=model-a', [2, 4, 5, 3, 6]],
  ['sources?flagged=true', [2]],
  ['sources?search=west+j0102%2B', [1]],
  ['sources?search=%25_', [4]],
  ['sources?seqs=3,1,99999', [1, 3]],
  ['sources?order=review&model=model-a', [1, 4, 5, 3, 2, 6]],
  ['alerts?unmatched=true', [2]],
  ['alerts?minSnr=50', [1]],
  ['alerts?until=2026-03-01T18:00:02Z', [1]],
])('lists %s', async (path, seqs) => expect(await seqsAt(path)).toEqual(seqs));

it('pages the order `review` across its groups', async () => {
  const { next } = await get('sources?order=review&model=model-a&limit=5');
  expect(await seqsAt(`sources?order=review&model=model-a&cursor=${next}`)).toEqual([6]);
});

it.each(['sources?seqs=1,x', 'sources?seqs=', 'sources?minFluxJy=-1', 'export?format=xls'])(
  'refuses %s',
  async (path) => void (await api.get(`/api/${path}`).expect(400)),
);

it('hides no bank in the order `interesting`, and keeps flagged sources last', async () => {
  await review(1, { label: 'interesting' });
  await review(3, { note: 'a note is no label' });
  const order = await seqsAt('sources?order=interesting&model=model-a');
  expect([order[0], order.slice(1, 3).sort(), order[3]]).toEqual([4, [3, 5], 2]);
});

it('keeps a note without a label, and a label without its note', async () => {
  await review(3, { note: 'wings?', reviewer: ' Ada ' });
  expect((await get('sources?label=none&seqs=3')).items).toMatchObject([
    { label: null, note: 'wings?', reviewer: 'Ada' },
  ]);
  expect((await get('overview')).totals.labels).toMatchObject({ interesting: 0, ordinary: 0 });
  expect(await review(3, { label: 'artefact' })).toMatchObject({
    previous: { label: null, note: 'wings?' },
    current: { label: 'artefact', note: 'wings?', reviewer: 'Ada' },
  });
  expect((await review(3, { note: '' })).current).toMatchObject({ label: 'artefact', note: '' });
  expect((await review(3, { label: null })).current).toBeNull();
});

it('links the other observations of a giant, and not the small source that it covers', async () => {
  await review(1, { label: 'interesting' });
  expect((await get('sources/observation-2')).otherObservations).toMatchObject([
    { seq: 1, label: 'interesting', separationArcsec: expect.closeTo(108) },
  ]);
  expect((await get('sources/observation-3')).otherObservations).toEqual([]);
});

it('samples one bank for the map, with the rarest and the labelled', async () => {
  await review(4000, { label: 'ordinary' });
  const { bank, total, items } = descriptorSample.parse(await get('map?limit=20'));
  expect([bank, total, items.length]).toEqual(['bank-a', FILLERS + 4, 20]);
  expect(items[0]).toMatchObject({ seq: 1, descriptor: [1, 0.5, 0.25] });
  expect(items).toContainEqual(expect.objectContaining({ seq: 4000, label: 'ordinary' }));
  expect(await get('map?status=empty')).toEqual({ bank: null, total: 0, items: [] });
});

it("gives a source's own pixels, with their unit and coordinates", async () => {
  const image = await readImage((await download('sources/observation-5/fits')).body);
  expect(image).toMatchObject({ unitJyPerBeam: 1, beamArcsec: expect.closeTo(6) });
  expect([image.centre!.dec, image.pixels[63]]).toEqual(
    [-20, 0.064].map((x) => expect.closeTo(x, 4)),
  );
});

describe('GET /api/export', () => {
  const csv = async (query: string) =>
    parse<Record<string, string>>((await download(`export?${query}`)).body, { columns: true });

  it('gives the whole selection in its order, or as many as asked', async () => {
    const ids = (await csv('model=filler')).map((row) => row.id);
    expect(ids).toEqual(range(7, 6 + FILLERS).map((n) => `source-${n}`));
    expect(await csv('order=newest&limit=2')).toMatchObject([{ id: ids.at(-1) }, {}]);
    expect(await csv('order=interesting&seqs=2,3')).toMatchObject([{ id: 'source-3' }, {}]);
  });

  it('keeps a note from running in a spreadsheet', async () => {
    await review(3, { note: '=1+1,\n"so"' });
    expect(await csv('seqs=3')).toMatchObject([{ note: `'=1+1,\n"so"`, dec: '-20.01' }]);
  });

  describeWith(['python'], 'astropy', () => {
    it('reads each format, with units and reviews', async () => {
      await review(1, { label: 'interesting', note: 'two <wings>', reviewer: 'Ada' });
      const files: Record<string, string> = {};
      for (const format of ['csv', 'vot', 'fits']) {
        const { body, headers } = await download(`export?format=${format}&seqs=1,6`);
        expect(headers['content-disposition']).toContain(`oddlobe-sources.${format}`);
        files[format] = body.toString('base64');
      }
      const read = askPython(
        `
import base64, io, warnings
from astropy.table import Table
warnings.simplefilter('error', UserWarning)
answer = []
for name, format in [('csv', 'ascii.csv'), ('vot', 'votable'), ('fits', 'fits')]:
    table = Table.read(io.BytesIO(base64.b64decode(given[name])), format=format)
    answer.append({
        'cells': [str(table[key][0]) for key in ['id', 'flux_jy', 'matches', 'label', 'note', 'reviewer']],
        'missing': bool(table['rarity'].mask[1]),
        'units': [str(table[key].unit) for key in ['ra', 'flux_jy', 'peak_jy_per_beam', 'size_arcsec']]})`,
        files,
      );
      const matches = 'clusters: Abell 85 (2.5 arcsec)';
      const cells = ['J0102+1030 West', '1.5', matches, 'interesting', 'two <wings>', 'Ada'];
      const withUnits = { cells, missing: true, units: ['deg', 'Jy', 'Jy / beam', 'arcsec'] };
      expect(read).toMatchObject([{ cells, missing: true }, withUnits, withUnits]);
    });
  });
});
