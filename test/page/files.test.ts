import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';
import sharp from 'sharp';
import { beforeAll, expect, it } from 'vitest';
import { accessibilityFaults, eventually } from '../support/browser.js';
import { simulatedCutouts, uploadAll } from '../support/cutouts.js';
import { describeWith } from '../support/needs.js';
import { button, cardNames, choose, heading, useSite } from './site.js';

async function download(page: Page, text: string) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText(text, { exact: true }).click(),
  ]);
  return readFile(await file.path());
}

async function drop(page: Page, name: string, bytes: Buffer) {
  const dataTransfer = await page.evaluateHandle(
    ({ name, bytes }) => {
      const transfer = new DataTransfer();
      transfer.items.add(
        new File([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))], name),
      );
      return transfer;
    },
    { name, bytes: bytes.toString('base64') },
  );
  await page.dispatchEvent('main', 'dragenter', { dataTransfer });
  await page.dispatchEvent('.drop-zone', 'drop', { dataTransfer });
}

describeWith(['chromium'], 'files, out of the page and into it', () => {
  const site = useSite();
  const cutouts = simulatedCutouts(12, { mix: { frii: 2, 'x-shaped': 1 } });
  beforeAll(() => uploadAll(site.url(), cutouts));

  it('exports the selection with its labels and notes, in each format', async () => {
    const page = await site.open('/');
    await page.locator('.card').first().waitFor();
    const [first] = await cardNames(page);
    await page.keyboard.press('j');
    await page.getByLabel('Note').fill('has wings');
    await button(page, 'Interesting').click();
    await eventually(() =>
      site.history().sources.list({ order: 'rarity', label: 'interesting', limit: 1 }),
    ).toMatchObject({ total: 1 });
    await choose(page, 'Label', 'Interesting');

    const starts = { CSV: /^[a-z_]+,/, VOTable: /^<\?xml/, 'FITS table': /^SIMPLE {2}=/ };
    for (const [format, start] of Object.entries(starts)) {
      await button(page, 'Export').click();
      const table = String(await download(page, format));
      expect(table).toMatch(start);
      expect(table).toContain('has wings');
      expect(cutouts.map(({ id }) => id).filter((id) => table.includes(id))).toEqual([first]);
    }
  });

  it('draws a contact sheet at the width of a journal page', async () => {
    const page = await site.open('/?colours=negative');
    await button(page, 'Export').click();
    await page.getByText('Contact sheet…').click();
    await choose(page, 'Sources', '4');
    await page.getByText('The first 4 of 12 sources').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);

    const png = sharp(await download(page, 'Download PNG')).greyscale();
    expect((await png.metadata()).width).toBe(Math.round((180 / 25.4) * 400));
    // Inside each panel's frame and above its scale bar, only the source can be dark.
    const { data, info } = await png.raw().toBuffer({ resolveWithObject: true });
    const darkest = [255, 255, 255, 255];
    for (let row = 20; row < 580; row++) {
      darkest.forEach((level, panel) => {
        const start = row * info.width + 717 * panel + 20;
        darkest[panel] = Math.min(level, ...data.subarray(start, start + 640));
      });
    }
    expect(Math.max(...darkest)).toBeLessThan(30);
  });

  it('scores a dropped file and shows why, and stores it only when asked', async () => {
    const page = await site.open('/');
    await drop(page, 'notes.txt', Buffer.from('hello'));
    await page.getByText('Could not load notes.txt').waitFor();

    await drop(page, 'my galaxy.fits', cutouts[0].fits);
    await eventually(() => page.locator('.similar .name').first().textContent()).toBe(
      cutouts[0].id,
    );
    await page.locator('.viewer .outline').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    const rarity = await page.locator('.rarity dd').textContent();
    expect(site.history().sources.lastSeq()).toBe(12);

    await button(page, 'Store in the history').click();
    await page.getByText('Open its page').click();
    await eventually(() => heading(page)).toBe('my galaxy');
    expect(await page.locator('.rarity dd').textContent()).toBe(rarity);
    await page.locator('.viewer .outline').waitFor();
  });
});
