import type { Page } from 'playwright-core';
import { beforeAll, expect, it } from 'vitest';
import { range, score } from '../../libs/history/src/testing/records.js';
import { accessibilityFaults, eventually, PHONE } from '../support/browser.js';
import { describeWith } from '../support/needs.js';
import { button, cardNames, choose, heading, useSite } from './site.js';

const ODD_ONES = range(1, 20);
const INTERESTING_GREEN = [0x5e, 0xd6, 0xa0];

/** Two clumps of shapes, far apart. */
const clumped = (n: number) =>
  score(n, { descriptor: Float32Array.of((n > 20 ? 100 : 0) + Math.sin(n), Math.cos(2 * n), 0) });

/** The places on the screen that have the colour of interesting sources. */
const greenPlaces = (page: Page) =>
  page.locator('.scatter > canvas').evaluate((canvas: HTMLCanvasElement, green) => {
    const { left, top, width } = canvas.getBoundingClientRect();
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
    const scale = width / canvas.width;
    const places = [];
    for (let at = 0; at < data.length / 4; at++) {
      if (green.every((level, channel) => data[4 * at + channel] === level)) {
        places.push({
          x: left + scale * (at % canvas.width),
          y: top + (scale * at) / canvas.width,
        });
      }
    }
    return places;
  }, INTERESTING_GREEN);

describeWith(['chromium'], 'the map', () => {
  const site = useSite();
  beforeAll(async () => {
    await site.store({ scores: range(1, 60).map(clumped) });
    for (const n of ODD_ONES) {
      await site.history().labels.set(`observation-${n}`, { label: 'interesting', note: '' });
    }
  });

  it('keeps like shapes together, shows one under the pointer, and lassoes them', async () => {
    const page = await site.open('/map');
    await choose(page, 'Colour by', 'label');
    await page.locator('.scatter > canvas').waitFor();
    await eventually(async () => (await greenPlaces(page)).length).toBeGreaterThan(0);
    expect(await accessibilityFaults(page)).toEqual([]);
    const places = await greenPlaces(page);

    await page.mouse.move(places[0].x, places[0].y);
    await page.locator('.peek canvas').waitFor();
    expect(await page.locator('.peek').textContent()).toContain('interesting');

    const [[left, right], [top, bottom]] = (['x', 'y'] as const).map((axis) => {
      const values = places.map((place) => place[axis]);
      return [Math.min(...values) - 5, Math.max(...values) + 5];
    });
    await page.mouse.move(left, top);
    await page.mouse.down();
    await page.mouse.move(right, top);
    await page.mouse.move(right, bottom);
    await page.mouse.move(left, bottom);
    await page.mouse.up();
    await eventually(() => cardNames(page)).toEqual(ODD_ONES.map((n) => `source-${21 - n}`));
    await button(page, 'From the map').click();
    await page.getByText('60 sources').waitFor();
  });

  it('opens a source in two taps on a phone', async () => {
    const page = await site.open('/map?colouring=label', PHONE);
    await page.locator('.scatter > canvas').waitFor();
    await eventually(async () => (await greenPlaces(page)).length).toBeGreaterThan(0);
    const [{ x, y }] = await greenPlaces(page);
    await page.touchscreen.tap(x, y);
    const name = await page.locator('.peek .name').textContent();
    await page.locator('.peek').tap();
    await eventually(() => heading(page)).toBe(name);
  });
});
