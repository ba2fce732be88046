import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { AxeResults } from 'axe-core';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { chromiumPath } from './needs.js';

const QUIET_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const LAPTOP = { viewport: { width: 1366, height: 768 } };
export const PHONE = { viewport: { width: 375, height: 700 }, hasTouch: true, isMobile: true };

export const launchBrowser = () =>
  chromium.launch({ executablePath: chromiumPath, args: QUIET_FLAGS });

/** A tab for one test, which fails if the page throws, breaks its policy or calls another origin. */
export async function openTab(
  browser: Browser,
  url: string,
  options: BrowserContextOptions = LAPTOP,
  otherOrigins: string[] = [],
) {
  const origins = [new URL(url).origin, ...otherOrigins];
  const page = await browser.newPage(options);
  const faults: string[] = [];
  page.setDefaultTimeout(60_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'console',
    (message) => /Content.Security|Trusted/.test(message.text()) && faults.push(message.text()),
  );
  page.on(
    'request',
    (request) => origins.includes(new URL(request.url()).origin) || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await page.context().close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

export const eventually = <Value>(read: () => Value) => expect.poll(read, { timeout: 60_000 });

export async function accessibilityFaults(page: Page) {
  await page.evaluate(
    readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'),
  );
  // Preloading would fetch the style sheet again, which no rule in use here needs.
  const { violations } = await page.evaluate<AxeResults>('axe.run({ preload: false })');
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
}
