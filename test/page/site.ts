import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { beforeAll } from 'vitest';
import { type Batch, History } from '#history';
import { launchBrowser, openTab } from '../support/browser.js';
import { startMonitor } from '../support/monitor.js';

/** A real monitor and a real browser, for all the tests of a suite. */
export function useSite(settings: Record<string, unknown> = {}) {
  let monitor: Awaited<ReturnType<typeof startMonitor>>;
  let browser: Browser;
  beforeAll(async () => {
    monitor = await startMonitor(settings);
    return () => monitor.close();
  });
  beforeAll(async () => {
    browser = await launchBrowser();
    return () => browser.close();
  });
  return {
    url: () => monitor.url,
    history: () => monitor.app.get(History),
    /** Under the live model's bank. A warning of another would come in and move the page. */
    async store({ scores = [], ...rest }: Batch) {
      const history = monitor.app.get(History);
      const { bank } = (await history.models.active())!;
      await history.store({ ...rest, scores: scores.map((score) => ({ ...score, bank })) });
    },
    open: (address: string, options?: BrowserContextOptions) =>
      openTab(browser, `${monitor.url}/#${address}`, options),
  };
}

export const cardNames = (page: Page) => page.locator('.card .name').allTextContents();

export const heading = (page: Page) => page.getByRole('heading', { level: 1 }).textContent();

export const choose = (page: Page, label: string, text: string) =>
  page.getByRole('combobox', { name: label, exact: true }).selectOption({ label: text });

export const button = (page: Page, name: string) => page.getByRole('button', { name });
