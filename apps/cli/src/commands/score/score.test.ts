import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { Detector, loadModel } from '#detector';
import { encodePng, readImage, writeFits } from '#imaging';
import { draw, FIELD_SKY } from '../../../../../libs/imaging/src/testing/drawn-field.js';
import { simulateNoise, simulateSource } from '#simulator';
import { parseLines, runCli } from '../../../../../test/support/cli.js';
import { scratchFolder } from '../../../../../test/support/scratch.js';

const POSITION = { ra: 150, dec: 30 };

function save(name: string, content: Buffer | string, folder = scratchFolder()) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function score(...args: string[]) {
  const { stdout, ...rest } = await runCli(['score', ...args, '--format', 'jsonl']);
  return { rows: parseLines(stdout), ...rest };
}

it("prints the detector's verdict on one file", async () => {
  const bytes = gzipSync(writeFits(simulateSource({ shape: 'frii', seed: 1, position: POSITION })));
  const file = save('J1000.0+3000.fits.gz', bytes);
  const expected = new Detector(await loadModel(), { alertRate: 0.999 }).assess(
    await readImage(bytes),
  );
  if (expected.status !== 'scored') throw new Error('the source is too faint for this test');

  const { rows, code } = await score(file, '--descriptors', '--alert-rate', '0.999');

  expect(code).toBe(0);
  expect(Object.keys(rows[0]).slice(0, 8).join()).toBe('id,file,status,score,rarity,alert,ra,dec');
  expect(rows).toMatchObject([
    {
      id: 'J1000.0+3000',
      file,
      score: expected.score,
      rarity: expected.rarity,
      alert: true,
      ra: expect.closeTo(150, 6),
    },
  ]);
  expect(Float32Array.from(rows[0].descriptor)).toEqual(expected.descriptor);
});

it('keeps the order on several workers, and goes on past bad files', async () => {
  const folder = scratchFolder();
  const sources = [1, 2, 3].map((seed) => simulateSource({ shape: 'fri', seed }));
  const ids = Array.from({ length: 300 }, (_, i) => String(1000 + i));
  ids.forEach((id, i) => save(`${id}.fits`, writeFits(sources[i % 3]), folder));
  save('1100.fits', 'hello', folder);
  save('noise.fits', writeFits(simulateNoise({ seed: 1 })), folder);
  save('picture.png', await encodePng(sources[0]), folder);

  const { rows, code, stderr } = await score(folder, join(folder, 'gone.fits'), '--workers', '2');

  expect(rows.map(({ id }) => id)).toEqual([...ids, 'noise', 'picture', 'gone']);
  expect(rows.filter(({ status }) => status !== 'scored')).toMatchObject([
    { id: '1100', status: 'rejected', reason: 'not a FITS, PNG or JPEG image', score: null },
    { id: 'noise', status: 'empty', alert: false },
    { id: 'gone', status: 'rejected', reason: 'no such file or directory' },
  ]);
  expect(rows.slice(297, 300).map((row) => row.score)).toEqual(
    rows.slice(0, 3).map((row) => row.score),
  );
  expect(stderr).toContain('2 of 303 rejected');
  expect(code).toBe(1);
});

it('scores a source in a field as it scores its cutout, and accounts for every row', async () => {
  const source = simulateSource({ shape: 'x-shaped', seed: 1, position: POSITION, sizePx: 151 });
  const field = save('field.fits', writeFits(source));
  const catalogue = save(
    'sources.csv',
    Buffer.from('Name;RA;Dec\ncross;10:00:00;30,0\nBoötes;1;1\nbad;x;1\n', 'latin1'),
  );

  const [listed, found, whole] = await Promise.all([
    score(field, '--catalogue', catalogue, '--cutout-size', '151'),
    score(field, '--find-sources'),
    score(field, '--hdu', '0'),
  ]);

  expect(listed.rows).toMatchObject([
    { id: 'bad', file: catalogue, status: 'rejected', reason: expect.stringContaining('line 4') },
    { id: 'cross', file: field, score: expect.closeTo(whole.rows[0].score, 6), ...POSITION },
  ]);
  expect(listed.stderr).toContain('1 inside the image, 1 outside');
  expect(listed.stderr).toContain('read as Windows-1252');
  expect(found.rows).toMatchObject([
    {
      id: expect.stringMatching(/^J\d{6}\.\d\d\+\d{6}\.\d$/),
      status: 'scored',
      ra: expect.closeTo(150, 2),
    },
  ]);
});

it('searches a field on several workers as on one, and says what a field is without a flag', async () => {
  const points = Array.from({ length: 20 }, (_, i): [number, number, number] => [
    30 + 62 * i,
    40 + 320 * (i % 2),
    20,
  ]);
  const cards = { BUNIT: 'mJy/beam' };
  const field = save('mosaic.fits', writeFits(draw(1280, 400, points), { ...FIELD_SKY, cards }));

  const [one, two, unflagged] = await Promise.all([
    score(field, '--find-sources', '--workers', '1'),
    score(field, '--find-sources', '--workers', '2'),
    score(field),
  ]);

  expect(one.rows.map(({ status }) => status)).toEqual(points.map(() => 'scored'));
  expect(two.rows).toEqual(one.rows);
  expect(one.rows[0]).toMatchObject({
    peakJyPerBeam: expect.closeTo(0.02, 2),
    beamArcsec: expect.closeTo(5.4),
    beamFrom: 'header',
  });
  expect(unflagged.stderr).toMatch(/mosaic.fits: .*a field.*--catalogue or --find-sources/);
  expect(unflagged.rows).toMatchObject([
    { status: 'empty', reason: expect.stringContaining('looks like a field') },
  ]);
});

it('takes a beam and known sources, and adds its columns after those of 0.1.0', async () => {
  const source = simulateSource({ shape: 'frii', seed: 1, position: POSITION });
  const file = save('double.fits', writeFits({ ...source, beamArcsec: undefined }));
  const known = save('list.csv', 'name,ra,dec\n3C 1,150,30.001\nfar,10,10\n');
  const flags = ['--beam', '5.5', '--known', known, '--descriptors', '--format', 'csv'];

  const { stdout } = await runCli(['score', file, ...flags]);

  expect(stdout).toMatch(
    /^id,file,status,score,rarity,alert,ra,dec,flags,resampling,reason,descriptor,fluxJy,/,
  );
  expect(parse(stdout, { columns: true })).toMatchObject([
    {
      beamArcsec: expect.stringMatching(/^5\.(5|49)/),
      beamFrom: 'given',
      matches: '3C 1 (list, 3.6 arcsec)',
    },
  ]);
});

it('stops with no rows when the catalogue cannot be read', async () => {
  const catalogue = save('sources.csv', 'x,y\n1,2\n');
  const { stdout, stderr, code } = await runCli(['score', 'field.fits', '--catalogue', catalogue]);
  expect([stdout, code]).toEqual(['', 1]);
  expect(stderr).toContain(`${catalogue}: found no table with position columns`);
});
