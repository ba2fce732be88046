import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import request from 'supertest';
import { afterAll, expect, it } from 'vitest';
import { trial } from '#history';
import { readImage, writeFits } from '#imaging';
import { simulatedCutouts, uploadAll } from '../../../../../test/support/cutouts.js';
import { startMonitor } from '../../../../../test/support/monitor.js';
import { scratchFolder } from '../../../../../test/support/scratch.js';

const cutouts = simulatedCutouts(8);
const [{ id, fits }] = cutouts;
const { centre } = await readImage(fits);
const known = join(scratchFolder(), 'bright.csv');
writeFileSync(known, `name,ra,dec\n3C 1,${centre!.ra},${centre!.dec}\n`);

const monitor = await startMonitor({ known: [known] });
afterAll(() => monitor.close());
await uploadAll(monitor.url, cutouts);
const api = request(monitor.url);
const tryOut = (file: Buffer, query = '') =>
  api.post(`/api/score?${query}`).type('application/octet-stream').send(file);

it('scores a file as the monitor did, finds its like, and stores nothing', async () => {
  const answer = trial.strict().parse((await tryOut(fits).expect(200)).body);
  const [stored] = (await api.get('/api/sources').query({ id })).body.items;
  const { rarity, model, fluxJy, sizeArcsec, explanation, flags, matches } = stored;
  expect(answer).toMatchObject({ rarity, model, fluxJy, sizeArcsec, explanation, flags, matches });
  expect(answer.matches).toMatchObject([{ catalogue: 'bright', name: '3C 1' }]);
  expect(answer.similar[0]).toMatchObject({ id, distance: 0 });
  expect((await api.get('/api/sources')).body.total).toBe(cutouts.length);
});

it('says why a blank image has no score', async () => {
  const blank = writeFits({ width: 64, height: 64, pixels: new Float32Array(64 * 64) });
  expect((await tryOut(blank, 'beam=5').expect(200)).body).toMatchObject({
    status: 'empty',
    reason: expect.stringMatching(/\w/),
    ra: null,
    similar: [],
  });
});

it.each([
  ['no image', Buffer.from('hello'), '', /FITS/],
  ['no body', Buffer.alloc(0), '', /empty/],
  ['half a position', fits, 'ra=1', /both ra and dec/],
  ['a beam of no size', fits, 'beam=0', /beam/],
])('refuses %s', async (_what, file, query, message) => {
  expect((await tryOut(file, query).expect(400)).body.message).toMatch(message);
});
