import { beforeAll, expect, it } from 'vitest';
import { range, score, START } from '../../libs/history/src/testing/records.js';
import { eventually } from '../support/browser.js';
import { describeWith } from '../support/needs.js';
import { button, cardNames, choose, heading, useSite } from './site.js';

const COUNT = 600;
const names = (...numbers: number[]) => numbers.map((n) => `source-${n}`);
const ranked = (n: number) =>
  score(n, {
    rarity: n / 640,
    score: n,
    alert: n > 597,
    fluxJy: n / 1000,
    sizeArcsec: 1000 - n,
    snr: 10 + (n % 2),
    matches: n === 599 ? [{ catalogue: 'clusters', name: 'A 1', separationArcsec: 2 }] : [],
    observedAt: n === 7 ? new Date('1999-01-01T23:00Z') : null,
  });

describeWith(['chromium'], 'the gallery', () => {
  const site = useSite();
  beforeAll(() => site.store({ scores: range(1, COUNT).map(ranked) }));

  it('ranks by rarity, and draws only the cards in view however far it is scrolled', async () => {
    const page = await site.open('/');
    await page.getByText('600 sources').waitFor();
    await eventually(async () => (await cardNames(page)).slice(0, 3)).toEqual(names(600, 599, 598));

    await eventually(async () => {
      await page.locator('.grid').evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
      return (await cardNames(page)).at(-1);
    }).toBe('source-1');
    expect((await cardNames(page)).length).toBeLessThan(80);
    const last = page.locator('.grid li').last();
    expect(await last.getAttribute('aria-posinset')).toBe('600');

    await last.click();
    await eventually(() => heading(page)).toBe('source-1');
    await page.goBack();
    await eventually(async () => (await cardNames(page)).at(-1)).toBe('source-1');
  });

  it('filters by rarity, position and id, in an address that can be shared', async () => {
    const page = await site.open('/');
    await choose(page, 'Rarity', 'Alerts only');
    await eventually(() => cardNames(page)).toEqual(names(600, 599, 598));
    await choose(page, 'Rarity', '0.5 or more');
    await page.getByLabel('Position or id').fill('13:20:00 +10:00:00');
    await page.keyboard.press('Enter');
    await choose(page, 'Within', '30′');
    await eventually(() => cardNames(page)).toEqual(names(560));

    const shared = await site.open(new URL(page.url()).hash.slice(1));
    await eventually(() => cardNames(shared)).toEqual(names(560));
    expect(await shared.getByLabel('Position or id').inputValue()).toBe('200 10');

    await shared.getByLabel('Position or id').fill('RCE-77');
    await shared.keyboard.press('Enter');
    await shared.getByText('No source passes these filters').waitFor();
    await choose(shared, 'Rarity', 'Any');
    await eventually(() => cardNames(shared)).toEqual(names(77));
  });

  it('filters by catalogue match, flux, size and signal to noise', async () => {
    const page = await site.open('/?alert=true');
    await page.getByRole('link', { name: /source-599.*599 mJy · 6.68′ · 11σ.*Known/ }).waitFor();
    await choose(page, 'Catalogues', 'Unmatched');
    await eventually(() => cardNames(page)).toEqual(names(600, 598));

    await button(page, 'Clear filters').click();
    await button(page, 'More').click();
    const bounds = {
      'Flux (mJy) from': '70',
      'Size (″) from': '925',
      'Signal to noise to': '10.5',
    };
    for (const [name, bound] of Object.entries(bounds)) await page.getByLabel(name).fill(bound);
    await page.keyboard.press('Enter');
    await eventually(() => cardNames(page)).toEqual(names(74, 72, 70));
    expect(page.url()).toContain('minFluxJy=0.07&');
  });

  it('reads times as UTC wherever the reader is', async () => {
    const page = await site.open('/', { timezoneId: 'Australia/Perth' });
    const minute = (n: number) => new Date(START + n * 60_000).toISOString().slice(0, 16);
    await button(page, 'More').click();
    await choose(page, 'Time', 'Scored between…');
    await page.getByLabel('From (UTC)').fill(minute(1));
    await page.getByLabel('To (UTC)').fill(minute(2));
    await page.getByText('60 sources').waitFor();
    await eventually(async () => (await cardNames(page))[0]).toBe('source-119');

    await choose(page, 'Time', 'Observed between…');
    await page.getByLabel('From (UTC)').fill('1999-01-01T00:00');
    await page.getByLabel('To (UTC)').fill('1999-01-02T00:00');
    await eventually(() => cardNames(page)).toEqual(names(7));
  });

  it('ignores the parts of an address that make no sense', async () => {
    const page = await site.open('/?order=best&minRarity=7&ra=10&since=soon&stretch=constructor');
    await page.getByText('600 sources').waitFor();
    await page.locator('.card canvas').first().waitFor();
  });

  it('fills in live, but holds still while a source is selected', async () => {
    const page = await site.open('/?ra=0&dec=-45&radius=1');
    const arrive = (n: number) => site.store({ scores: [{ ...ranked(n), ra: 0, dec: -45 }] });
    await page.getByText('No source passes these filters').waitFor();
    await arrive(601);
    await eventually(() => cardNames(page)).toEqual(names(601));
    await arrive(602);
    await eventually(() => cardNames(page)).toEqual(names(602, 601));

    await page.keyboard.press('ArrowRight');
    await arrive(603);
    await button(page, 'Show 1 new source').waitFor();
    expect(await cardNames(page)).toEqual(names(602, 601));
    await button(page, 'Show 1 new source').click();
    await eventually(() => cardNames(page)).toEqual(names(603, 602, 601));
  });

  it('says when the monitor does not answer, and recovers by itself', async () => {
    const page = await site.open('/');
    await page.locator('.card').first().waitFor();
    await page.context().setOffline(true);
    await choose(page, 'Order', 'Newest first');
    await page.getByText('Could not load the sources').waitFor();
    await page.getByText('The page keeps trying').waitFor();

    await page.context().setOffline(false);
    await page.locator('.card').first().waitFor();
    await page.getByText('The page keeps trying').waitFor({ state: 'detached' });
  });
});
