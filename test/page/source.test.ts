import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import type { IllustrationJson, Spot } from '#archive/page';
import { History } from '#history';
import { encodePng, packPixels, packRaster, readImage, writeFits, type Cards } from '#imaging';
import { alert, emptyScore, score } from '../../libs/history/src/testing/records.js';
import { eventually, LAPTOP, launchBrowser, openTab, PHONE } from '../support/browser.js';
import { startHttpServer } from '../support/http-server.js';
import { startMonitor } from '../support/monitor.js';
import { describeWith } from '../support/needs.js';
import { button, choose, heading, useSite } from './site.js';

const SIDE_PX = 60;
const MARKUP = '<img src=x onerror="document.title=1">';
const POSITION = { ra: 187.705931, dec: -0.391123 };

/** One bright block, 15 columns and 15 rows on from the centre, and a faint one at the centre. */
function marked() {
  const pixels = Float32Array.from({ length: SIDE_PX ** 2 }, (_, index) => {
    const near = (at: number) =>
      Math.max(Math.abs((index % SIDE_PX) - at), Math.abs(Math.floor(index / SIDE_PX) - at)) < 3;
    return near(45) ? 1 : near(30) ? 0.25 : 0;
  });
  return { width: SIDE_PX, height: SIDE_PX, pixels };
}

const fitsWith = (cards: Cards) =>
  writeFits(marked(), { centre: POSITION, pixelArcsec: 1.8, beamArcsec: 5.4, cards });

const LAYOUTS = [
  { layout: 'the usual layout', cards: { OBJECT: 'kept as sent' }, corner: [0.75, 0.25] },
  { layout: 'east along the columns', cards: { CDELT1: 0.0005 }, corner: [0.25, 0.25] },
  { layout: 'a quarter turn', cards: { CROTA2: 90 }, corner: [0.75, 0.75] },
];

const colourAt = (page: Page, [x, y]: number[]) =>
  page.locator('.viewer canvas').evaluate(
    (canvas: HTMLCanvasElement, [x, y]) => {
      const pixel = canvas
        .getContext('2d')!
        .getImageData(x * canvas.width, y * canvas.height, 1, 1);
      return [...pixel.data.slice(0, 3)];
    },
    [x, y],
  );

describeWith(['chromium'], "a source's page", () => {
  const site = useSite();
  const cleaned = packRaster(marked());
  const odd = {
    ...POSITION,
    alert: true,
    rarity: 0.995,
    extrapolated: true,
    explanation: 'three times wider than sources of its length',
    resembles: 'X-shaped',
    fluxJy: 0.25,
    beamFrom: 'estimated',
    matches: [{ catalogue: 'clusters', name: 'Abell 1', separationArcsec: 12 }],
    cleaned,
    pixels: null,
  };

  beforeAll(async () => {
    const inMillijansky = await readImage(fitsWith({ BUNIT: 'mJy/beam' }));
    await site.store({
      scores: [
        ...LAYOUTS.map((_, n) => score(n, odd)),
        score(10, { cleaned, pixels: packPixels(inMillijansky) }),
        score(11, {
          id: MARKUP,
          pixels: null,
          ra: null,
          dec: null,
          metadata: { [MARKUP]: MARKUP },
        }),
        { ...emptyScore(12), reason: 'the nearest emission is 90″ away' },
        score(4, { flags: ['edge'], rarity: 0.999, pixels: null }),
      ],
      alerts: LAYOUTS.map(({ cards }, n) => alert(n, { image: fitsWith(cards) })),
    });
    await site.history().labels.set('observation-0', { label: 'interesting', note: 'seen before' });
  });

  it('draws north up and east left, however the file lies', async () => {
    const page = await site.open('/');
    for (const [n, { layout, corner }] of LAYOUTS.entries()) {
      await page.goto(`${site.url()}/#/sources/observation-${n}?colours=grey&field=whole`);
      await page.getByRole('img', { name: `Cutout of source-${n}` }).waitFor();
      await eventually(async () => [layout, await colourAt(page, corner)]).toEqual([
        layout,
        [255, 255, 255],
      ]);
    }
  });

  it('applies the stretch and colour map, and draws the beam and scale bar to scale', async () => {
    const page = await site.open('/sources/observation-0?colours=grey&stretch=linear&field=whole');
    const centre = () => colourAt(page, [0.5, 0.5]);
    await eventually(centre).toEqual([64, 64, 64]);
    await page.keyboard.press('s');
    await eventually(centre).toEqual([128, 128, 128]);
    await choose(page, 'Colours', 'viridis');
    await eventually(centre).toEqual([0x21, 0x91, 0x8c]);
    expect(page.url()).toContain('colours=viridis&stretch=sqrt');

    const widthOf = async (part: string) =>
      (await page.locator(`.viewer ${part}`).boundingBox())!.width;
    const arcsecPerPx = (SIDE_PX * 1.8) / (await widthOf('canvas'));
    expect(await page.locator('.viewer .scale-bar').textContent()).toBe('30″');
    expect((await widthOf('.scale-bar')) * arcsecPerPx).toBeCloseTo(30, 1);
    expect((await widthOf('.beam i')) * arcsecPerPx).toBeCloseTo(5.4, 1);
  });

  it('gives the position, links, reasons, neighbours and the original file', async () => {
    const page = await site.open('/sources/observation-0');
    await page.getByText('12:30:49.42 -00:23:28.0').waitFor();
    await page.getByText('187.705931 -0.391123').waitFor();
    const queryOf = async (name: string) => {
      const url = new URL((await page.getByRole('link', { name }).getAttribute('href'))!);
      return { host: url.host, ...Object.fromEntries(url.searchParams) };
    };
    expect(await queryOf('SIMBAD')).toMatchObject({
      host: 'simbad.cds.unistra.fr',
      Coord: '187.705931 -0.391123',
    });
    expect(await queryOf('NED')).toMatchObject({
      host: 'ned.ipac.caltech.edu',
      ra: '187.705931d',
      dec: '-0.391123d',
    });
    expect(await queryOf('Legacy Survey')).toMatchObject({
      host: 'www.legacysurvey.org',
      ra: '187.705931',
      dec: '-0.391123',
    });

    const why = page.getByRole('region', { name: 'Why it is odd' });
    expect(await why.textContent()).toMatch(
      /Three times wider.*length\.Resembles: X-shaped.*extrapolated≈ 1 in 200.*250 mJy.*filter 2.*−3\.0σ/,
    );
    expect(await page.locator('.facts').textContent()).toMatch(
      /Abell 1In clusters, 12″ away.*5\.4″, estimated from the image/,
    );
    await eventually(() => why.locator('.name').allTextContents()).toEqual(['source-10', MARKUP]);
    await why.locator('.card canvas').first().waitFor();
    await eventually(() => page.locator('.similar .name').first().textContent()).toBe('source-1');

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText('Download FITS').click(),
    ]);
    expect((await readFile(await download.path())).equals(fitsWith(LAYOUTS[0].cards))).toBe(true);
  });

  it("marks a filter's response on its place in a turned image, unless it is no departure", async () => {
    const blank = { width: 1, height: 1, pixels: 'AAAAAA==' };
    const spots: Spot[] = [{ at: [45, 45], radiusPx: 3, wants: 'ridge' }];
    const filters = [3, 0.2].map((sigmas) => ({
      name: 'filter 7 (ring)',
      sigmas,
      picture: blank,
      spots,
    }));
    const json = { mask: blank, filters } satisfies IllustrationJson;
    const page = await site.open('/');
    await page.route('**/illustration', (route) => route.fulfill({ json }));
    await page.goto(`${site.url()}/#/sources/observation-2?field=whole`);
    const cards = page.locator('.telling-filters button');
    await eventually(() => cards.allTextContents()).toEqual([
      expect.stringMatching(/filter 7\+3\.0σ$/),
    ]);

    await cards.click();
    const frame = (await page.locator('.viewer canvas').boundingBox())!;
    const spot = (await page.locator('.viewer .ridge').boundingBox())!;
    expect((spot.x + spot.width / 2 - frame.x) / frame.width).toBeCloseTo(LAYOUTS[2].corner[0]);
    expect((spot.y + spot.height / 2 - frame.y) / frame.height).toBeCloseTo(LAYOUTS[2].corner[1]);
  });

  it('links an earlier observation with its label and note', async () => {
    const page = await site.open('/sources/observation-1');
    const earlier = page.locator('.others li').first();
    expect(await earlier.textContent()).toMatch(/^source-0 ★InterestingEarlier.*seen before$/);
    await earlier.getByRole('link').click();
    await eventually(() => heading(page)).toBe('source-0');
  });

  it('shows the stored pixels in their unit, or says that only a cleaned image is left', async () => {
    const page = await site.open('/sources/observation-10');
    await page.getByText('Stored pixels').waitFor();
    expect(await page.locator('.colour-bar').textContent()).toBe('01 mJy/beam');
    expect(await button(page, 'Optical').count()).toBe(0);
    await page.keyboard.press('r');
    await eventually(() => page.locator('.colour-bar').textContent()).toBe('01 of the peak');

    await page.goto(`${site.url()}/#/sources/observation-4`);
    await page.getByText('Only the cleaned image is kept').waitFor();
    expect(await page.locator('.flags').textContent()).toMatch(/edge.*part of it may be missing/);
  });

  it('explains a term to a pointer and to a finger', async () => {
    const laptop = await site.open('/sources/observation-10');
    await laptop.locator('.rarity .term').hover();
    const phone = await site.open('/sources/observation-10', PHONE);
    await phone.locator('.rarity .term').tap();
    for (const page of [laptop, phone]) {
      expect(await page.getByRole('tooltip').textContent()).toMatch(/^The share of ordinary/);
    }
  });

  it("shows a sender's markup as text", async () => {
    const page = await site.open('/sources/observation-11');
    await eventually(() => heading(page)).toBe(MARKUP);
    expect(await page.locator('.metadata dl').textContent()).toBe(MARKUP + MARKUP);
    expect(await page.locator('main img').count()).toBe(0);
    await eventually(() => button(page, 'Cleaned').isDisabled()).toBe(true);
  });

  it('explains an empty cutout, an unknown source and an unknown page', async () => {
    const page = await site.open('/sources/observation-12');
    await page.getByText('The nearest emission is 90″ away.').waitFor();
    await page.goto(`${site.url()}/#/sources/nonesuch`);
    await page.getByText('This history has no such source').waitFor();
    await page.goto(`${site.url()}/#/sources/../overview`);
    await page.getByText('There is no such page').waitFor();
  });
});

describeWith(['chromium'], 'an optical image', () => {
  it('is asked for only when wanted, at the place of the radio contours', async () => {
    const png = await encodePng(marked());
    const sky = await startHttpServer((response, count) =>
      count === 1
        ? response.setHeader('Content-Type', 'image/png').end(png)
        : response.writeHead(503).end(),
    );
    const monitor = await startMonitor({ overlayUrl: `${sky.url}/sky?at={ra},{dec}&fov={fov}` });
    onTestFinished(() => monitor.close());
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const pixels = packPixels(await readImage(fitsWith({})));
    await monitor.app.get(History).store({ scores: [score(1, { pixels })] });

    const address = `${monitor.url}/#/sources/observation-1?field=whole`;
    const page = await openTab(browser, address, LAPTOP, [sky.url]);
    await page.getByText('Stored pixels').waitFor();
    expect(sky.requests).toEqual([]);
    await button(page, 'Optical').click();
    await page.locator('.optical img').waitFor();
    expect(sky.requests).toMatchObject([{ url: '/sky?at=187.705931,-0.391123&fov=0.030000' }]);
    expect(sky.requests[0].headers.referer).toBeUndefined();
    // The radio colours are gone from the bright block, so the image shows through.
    expect(await colourAt(page, [0.76, 0.24])).toEqual([0, 0, 0]);

    await button(page, 'Zoom').click();
    await page.getByText('No optical image came from 127.0.0.1').waitFor();
  });
});
