import { expect, it, vi } from 'vitest';
import { readConfigFile } from '#service';
import { SECRET, writeWebhooks } from '../testing/archive.js';
import { webhooksFile } from './webhook-schema.js';

const readWebhooks = (file: string) => readConfigFile(file, webhooksFile);

const URL_WITH_SECRET = 'https://hooks.example.org/services/hush-hush';

const SAMPLE = `pageUrl: https://oddlobe.example.org
webhooks:
  - name: café
    url: ${URL_WITH_SECRET}
    secret: ${SECRET}
    filter: { minRarity: 0.999, ra: 150.5, dec: -2, radius: 1 }
  - name: morning
    url: ${URL_WITH_SECRET}
    format: Slack
    digest: { schedule: 0 8 * * *, timezone: Australia/Perth }
`;

it.each([
  ['UTF-8', SAMPLE],
  ['a byte-order mark and CRLF', `\ufeff${SAMPLE.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')],
])('reads YAML saved with %s', async (_encoding, content) => {
  const { pageUrl, webhooks } = await readWebhooks(writeWebhooks(content));
  const [pipeline, morning] = webhooks;
  expect(pageUrl?.href).toBe('https://oddlobe.example.org/');
  expect(pipeline).toEqual({
    name: 'café',
    url: new URL(URL_WITH_SECRET),
    format: 'json',
    secret: { key: Buffer.from('a key of twenty-four bytes'), isPlainText: false },
    filter: { minRarity: 0.999, ra: 150.5, dec: -2, radius: 1 },
  });
  expect(morning).toMatchObject({ format: 'slack', digest: { top: 10 } });
  expect(morning.digest?.cron.nextRun(new Date('2026-03-01T12:00Z'))).toEqual(
    new Date('2026-03-02T00:00Z'),
  );
});

it('reads JSON, and takes secrets from the environment', async () => {
  vi.stubEnv('HOOK_PATH', 'hush');
  vi.stubEnv('HOOK_SECRET', 'plain text, long enough');
  const webhook = { name: 'a', url: 'http://127.0.0.1/${HOOK_PATH}', secret: '${HOOK_SECRET}' };
  const json = JSON.stringify({ version: 1, webhooks: [webhook] }, null, '\t');
  const { webhooks } = await readWebhooks(writeWebhooks(json));
  expect(webhooks[0].url.href).toBe('http://127.0.0.1/hush');
  expect(webhooks[0].secret?.key.toString()).toBe('plain text, long enough');
});

it.each([
  ['webhooks:', 'version: 2\nwebhooks:', 'line 2: version: this release reads version 1 only'],
  ['https://hooks', 'ftp://hooks', 'line 4: webhooks[0].url: expected an http:// or https://'],
  [`    secret: ${SECRET}\n`, '', 'line 3: webhooks[0].secret: is missing'],
  [SECRET, 'hush', 'line 5: webhooks[0].secret: too easy to guess'],
  [SECRET, 'whsec_hush hush hush hush hush hush', 'webhooks[0].secret: expected base64'],
  [SECRET, '${NOT_SET}', 'line 5: webhooks[0].secret: the environment variable NOT_SET is not set'],
  [SECRET, '*hush-hush', 'put it in quotes'],
  [SECRET, '!hush-hush x', 'line 5: not valid YAML or JSON'],
  [SECRET, '"hush-hush', 'not valid YAML or JSON (missing char)'],
  ['minRarity:', 'rarity:', 'line 6: webhooks[0].filter: unknown setting "rarity"'],
  ['minRarity: 0.999', 'secret:hush-hush', 'unknown setting "secret…"'],
  ['0.999', '99.9', 'line 6: webhooks[0].filter.minRarity'],
  [', radius: 1', '', 'A cone needs all of ra, dec and radius'],
  ['morning', 'café', 'line 7: webhooks[1].name: is used twice'],
  ['Slack', 'teams', 'line 9: webhooks[1].format'],
  ['0 8 * * *', 'daily', 'line 10: webhooks[1].digest.schedule: expected a cron pattern'],
  ['0 8 * * *', '0 8 30 2 *', 'expected a cron pattern that will come round'],
  ['Australia/Perth', 'Perth', 'webhooks[1].digest.timezone'],
  [SAMPLE, '', 'line 1: expected "webhooks:" and a list'],
])('names the place and the cause, but no secret, in case %#', async (from, to, message) => {
  const file = writeWebhooks(SAMPLE.replace(from, () => to));
  const error = await readWebhooks(file).catch((thrown) => thrown);
  expect(error.message).toContain(file);
  expect(error.message).toContain(message);
  expect(error.message).not.toMatch(new RegExp(`hush|${SECRET.slice(6, 20)}`));
});

it('does not guess at a code page', async () => {
  const file = writeWebhooks(Buffer.from(SAMPLE, 'latin1'));
  await expect(readWebhooks(file)).rejects.toThrow('save it as UTF-8');
});

it('names a file that is not there', async () => {
  await expect(readWebhooks('absent.yaml')).rejects.toThrow(/^absent.yaml: cannot read/);
});
