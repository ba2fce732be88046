import request from 'supertest';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { History } from '#history';
import { encodePng, writeFits } from '#imaging';
import { alert, emptyScore, score } from '../../libs/history/src/testing/records.js';
import { simulatedCutouts, upload } from '../support/cutouts.js';
import { startMonitor } from '../support/monitor.js';

const blank = (width: number, height: number) => ({
  width,
  height,
  pixels: new Float32Array(width * height),
});

const floatsOf = ({ pixels }: { pixels: string }) =>
  new Float32Array(new Uint8Array(Buffer.from(pixels, 'base64')).buffer);

describe('serving the page', () => {
  let monitor: Awaited<ReturnType<typeof startMonitor>>;
  const get = (path: string) => request(monitor.url).get(path);

  beforeAll(async () => {
    monitor = await startMonitor();
    await monitor.app.get(History).store({
      scores: [score(1, { pixels: null }), score(2, { pixels: null }), emptyScore(3)],
      alerts: [
        alert(1, { image: await encodePng(blank(8, 6)) }),
        alert(2, { image: writeFits(blank(1100, 2)) }),
      ],
    });
  });
  afterAll(() => monitor.close());

  it('allows nothing from outside, and serves every file that the page names', async () => {
    const { text, headers } = await get('/').expect(200).expect('Cache-Control', 'no-cache');
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(headers['content-security-policy']).toContain("img-src 'self';");
    const files = [...text.matchAll(/(?:src|href)="(.+?)"/g)].map(([, file]) => file);
    expect(files).toHaveLength(3);
    for (const file of files)
      await get(file.slice(1))
        .expect(200)
        .expect('Cache-Control', /immutable/);
  });

  it.each(['nonesuch.js', '..%2Findex.html', '..%2F..%2F..%2Fpackage.json', '%00'])(
    'has no asset %s',
    async (name) => {
      await get(`/assets/${name}`).expect(404).expect('Content-Type', /json/);
    },
  );

  it.each(['gzip', 'identity'])(
    'gives the pixels as they are stored, encoded as %s',
    async (encoding) => {
      const { body, headers } = await get('/page/pictures/observation-1/cleaned').set(
        'Accept-Encoding',
        encoding,
      );
      expect(headers['content-encoding'] ?? 'identity').toBe(encoding);
      expect([...floatsOf(body)]).toEqual([0, 0, 0, 0, 0, 1, 0.5, 0, 0, 0, 0, 0]);
      expect(body).toMatchObject({ width: 4, height: 3, pixelArcsec: 1.8, beamArcsec: 5.4 });
    },
  );

  it('outlines a source in the pixels of its picture, and frames it in the close-up', async () => {
    const [cutout] = simulatedCutouts(1, { mix: { compact: 1 } });
    const { observationId } = await (await upload(monitor.url, cutout)).json();
    const { body: picture } = await get(`/page/pictures/${observationId}/original`);
    const {
      body: { mask },
    } = await get(`/page/pictures/${observationId}/illustration`);
    expect([mask.width, mask.height]).toEqual([picture.width, picture.height]);

    const [column, row] = picture.closeUp.centre.map(Math.floor);
    const middle = row * picture.width + column;
    expect(floatsOf(picture)[middle]).toBeGreaterThan(5 * picture.noise.spread);
    expect([floatsOf(mask)[middle], floatsOf(mask)[0]]).toEqual([1, 0]);
  });

  it('refuses to preview what is no image, and says why', async () => {
    const { body } = await request(monitor.url)
      .post('/page/preview')
      .type('application/octet-stream')
      .send('hello')
      .expect(400);
    expect(body.message).toMatch(/FITS/);
  });

  it('puts the first row of a PNG on top, and claims no north for it', async () => {
    const { body } = await get('/page/pictures/observation-1/original');
    expect(body).toMatchObject({ width: 8, north: [0, -1], oriented: false, pixelArcsec: null });
  });

  it('cuts a large original down to its middle', async () => {
    expect((await get('/page/pictures/observation-2/original')).body.width).toBe(1024);
  });

  it.each([
    'observation-3/cleaned',
    'observation-3/original',
    'observation-3/illustration',
    'nonesuch/cleaned',
  ])('has no picture %s', async (path) => {
    await get(`/page/pictures/${path}`).expect(404);
  });
});
