import type { Page } from 'playwright-core';
import { beforeAll, beforeEach, expect, it } from 'vitest';
import { range, score } from '../../libs/history/src/testing/records.js';
import { eventually, PHONE } from '../support/browser.js';
import { describeWith } from '../support/needs.js';
import { button, cardNames, choose, heading, useSite } from './site.js';

const NUMBERS = range(1, 9);

describeWith(['chromium'], 'review', () => {
  const site = useSite();
  const stored = async (n: number) => {
    const source = await site.history().sources.find(`observation-${n}`);
    return (source?.label ?? source?.note) ? `${source?.label}: ${source?.note}` : null;
  };
  const type = async (page: Page, ...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const openSource = async (n: number) => {
    const page = await site.open(`/sources/observation-${n}`);
    await eventually(() => heading(page)).toBe(`source-${n}`);
    await page.getByText(`${10 - n} of 9`).waitFor();
    return page;
  };

  beforeAll(() => site.store({ scores: NUMBERS.map((n) => score(n)) }));
  beforeEach(async () => {
    for (const n of NUMBERS) await site.history().labels.set(`observation-${n}`, null);
  });

  it('labels down the gallery by keyboard, and undoes back up it', async () => {
    const page = await site.open('/');
    await page.locator('.card').first().waitFor();
    await type(page, 'j', 'i', 'o', 'a');
    const top = () => Promise.all([9, 8, 7, 6].map(stored));
    await eventually(top).toEqual(['interesting: ', 'ordinary: ', 'artefact: ', null]);

    await type(page, 'u', 'u');
    await eventually(top).toEqual(['interesting: ', null, null, null]);
    expect(await page.locator('.card[aria-current] .name').textContent()).toBe('source-8');

    await choose(page, 'Label', 'Interesting');
    await eventually(() => cardNames(page)).toEqual(['source-9']);
  });

  it('stores a note with its label, and takes no typed letter for a command', async () => {
    const page = await openSource(9);
    const note = 'odd radio arc <b>near</b> a quasar';
    await type(page, 'n');
    await page.keyboard.type(note);
    await type(page, 'Enter', 'i');
    await eventually(() => heading(page)).toBe('source-8');
    await eventually(() => stored(9)).toBe(`interesting: ${note}`);
    expect(await page.getByLabel('Note').inputValue()).toBe('');

    const colleague = await openSource(9);
    expect(await colleague.getByLabel('Note').inputValue()).toBe(note);
    await colleague.getByLabel('Note').fill('a ring');
    await type(colleague, 'Enter');
    await eventually(() => stored(9)).toBe('interesting: a ring');
  });

  it('keeps a note through undo and the removal of its label', async () => {
    const page = await openSource(9);
    await page.getByLabel('Note').fill('a ring');
    await type(page, 'Enter');
    await eventually(() => stored(9)).toBe('null: a ring');
    await type(page, 'i');
    await eventually(() => stored(9)).toBe('interesting: a ring');
    await type(page, 'u');
    await eventually(() => stored(9)).toBe('null: a ring');
    await type(page, 'a', 'k');
    await eventually(() => stored(9)).toBe('artefact: a ring');
    await eventually(() => heading(page)).toBe('source-9');
    await type(page, 'x');
    await eventually(() => stored(9)).toBe('null: a ring');
  });

  it("keeps a half-typed note and the reviewer's name over a reload", async () => {
    const page = await openSource(3);
    await page.getByLabel('Your name').fill('night shift');
    await type(page, 'Enter', 'n');
    await page.keyboard.type('half a thou');
    page.on('dialog', (dialog) => void dialog.accept());
    await page.reload();
    await eventually(() => page.getByLabel('Note').inputValue()).toBe('half a thou');
    await eventually(() => stored(3)).toBe('null: half a thou');

    await type(page, 'o');
    await eventually(() => site.history().sources.find('observation-3')).toMatchObject({
      label: 'ordinary',
      reviewer: 'night shift',
    });
  });

  it("undoes to another reviewer's label, which this page had not seen", async () => {
    const page = await openSource(5);
    await site.history().labels.set('observation-5', { label: 'artefact', note: 'sidelobe' });
    await type(page, 'o');
    await eventually(() => stored(5)).toBe('ordinary: sidelobe');
    await type(page, 'u');
    await page.getByText('Undone: source-5').waitFor();
    await page.locator('.toolbar .badge.artefact').waitFor();
    await eventually(() => stored(5)).toBe('artefact: sidelobe');
  });

  it('labels one source when a key is held down', async () => {
    const page = await site.open('/');
    await page.locator('.card').first().waitFor();
    await type(page, 'j');
    for (let repeats = 0; repeats < 3; repeats++) await page.keyboard.down('a');
    await page.keyboard.up('a');
    await type(page, 'i');
    await eventually(() => Promise.all([9, 8].map(stored))).toEqual([
      'artefact: ',
      'interesting: ',
    ]);
  });

  it('says which label could not be saved, and keeps its note', async () => {
    const page = await openSource(1);
    await page.getByLabel('Note').fill('worth a look');
    await page.context().setOffline(true);
    await type(page, 'Enter', 'i');
    await page.getByText('The change to source-1 was not saved').waitFor();
    expect(await button(page, 'Interesting').getAttribute('aria-pressed')).toBe('false');

    await page.context().setOffline(false);
    await type(page, 'i');
    await eventually(() => stored(1)).toBe('interesting: worth a look');
  });

  it('puts sources like the interesting ones first', async () => {
    await site.history().labels.set('observation-2', { label: 'interesting', note: '' });
    await site.history().labels.set('observation-9', { label: 'ordinary', note: '' });
    const page = await site.open('/');
    await choose(page, 'Order', 'More like my interesting ones');
    await eventually(async () => (await cardNames(page))[0]).toMatch(/^source-[13]$/);
    expect(await cardNames(page)).toHaveLength(7);
  });

  it('works by touch on a phone', async () => {
    const page = await site.open('/', PHONE);
    await page.locator('.card').first().tap();
    await button(page, 'Artefact').tap();
    await eventually(() => heading(page)).toBe('source-8');
    await eventually(() => stored(9)).toBe('artefact: ');
  });
});
