import { expect, it } from 'vitest';
import type { Status } from '#archive/status';
import { reject, score } from '../../libs/history/src/testing/records.js';
import { accessibilityFaults, eventually, LAPTOP, PHONE } from '../support/browser.js';
import { getJson, simulatedCutouts, uploadAll } from '../support/cutouts.js';
import { describeWith } from '../support/needs.js';
import { cardNames, useSite } from './site.js';

describeWith(['chromium'], 'the page of a monitor with a token', () => {
  const token = 'a-token-of-some-length';
  const site = useSite({ token });

  it('works with the token as the password', async () => {
    await site.store({ scores: [score(1)] });
    const page = await site.open('/', { httpCredentials: { username: 'anyone', password: token } });
    await page.locator('.card canvas').click();
    await page.locator('.viewer canvas').waitFor();
    await page.keyboard.press('i');
    await eventually(async () => (await site.history().sources.find('observation-1'))?.label).toBe(
      'interesting',
    );
  });
});

describeWith(['chromium'], 'the page of a monitor that is fed a survey', () => {
  const site = useSite({ alertRate: 0.2 });
  const cutouts = simulatedCutouts(30, { mix: { frii: 2, 'x-shaped': 1, ring: 1 } });

  it('starts empty, fills in, and sums the survey up', async () => {
    const page = await site.open('/');
    await page.getByText('No sources yet').waitFor();
    await uploadAll(site.url(), cutouts);
    await site.store({ rejects: [reject(1, { rejectedAt: new Date() })] });
    await page.getByText('30 sources').waitFor();
    await page.locator('.card canvas').first().waitFor();

    await page.getByRole('link', { name: 'Overview' }).click();
    await page.getByText('0 empty, 1 rejected').waitFor();
    await page.getByText('not-avro').click();
    await page.getByText('The message is not Avro').waitFor();
    expect(await page.locator('.models .badge').allTextContents()).toEqual(['active']);
    expect(await page.locator('.chart svg').count()).toBe(4);

    const { items } = await getJson(`${site.url()}/api/alerts`);
    const dot = page.locator('.sky-map a', { hasText: items[0].id }).locator('circle');
    await dot.scrollIntoViewIfNeeded();
    const { x, y, width, height } = (await dot.boundingBox())!;
    await page.mouse.click(x + width + 2, y + height / 2);
    await eventually(() => cardNames(page)).toContain(items[0].id);
    expect(page.url()).toContain('radius=5');
  });

  it('shows how far a retraining has come, and a scorer with another model', async () => {
    const page = await site.open('/overview');
    const status = await getJson(`${site.url()}/api/status`);
    const news = {
      redescribing: { bank: 'bank-b', done: 1200, total: 4800, problem: null },
      scorers: [
        { scorer: 'far-away', model: 'old', sentAt: '2026-03-01T18:00:00Z', agrees: false },
      ],
      warnings: ['Scorer far-away uses model old.'],
    } satisfies Partial<Status>;
    await page.route('**/api/status', (route) => route.fulfill({ json: { ...status, ...news } }));
    await page.getByText('1,200 of 4,800 sources').waitFor();
    expect(await page.locator('.scorers tbody').textContent()).toMatch(/far-awayold not the live/);
    expect(await page.getByRole('alert').textContent()).toContain('uses model old');
  });

  it.each([
    ['a laptop, dark', { ...LAPTOP, colorScheme: 'dark' }],
    ['a phone, light', { ...PHONE, colorScheme: 'light' }],
  ] as const)('is accessible and fits the width of %s', async (_, device) => {
    await uploadAll(site.url(), cutouts);
    const page = await site.open('/', device);
    const check = async (ready: string) => {
      await page.locator(ready).first().waitFor();
      await eventually(() => page.locator('.loading').count()).toBe(0);
      expect(await accessibilityFaults(page)).toEqual([]);
      const widths = await page
        .locator('html, .scroller')
        .evaluateAll((all) => all.map((one) => one.scrollWidth));
      expect(Math.max(...widths)).toBeLessThanOrEqual(device.viewport.width);
    };
    await check('.card canvas');
    await page.locator('.card').first().click();
    await check('.viewer canvas');
    await page.getByRole('link', { name: 'Overview' }).click();
    await check('.chart svg');
  });
});
