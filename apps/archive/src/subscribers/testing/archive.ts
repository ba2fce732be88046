import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { History } from '#history';
import type { Alert } from '#messages';
import { startService } from '#service';
import { parseServeSettings } from '#settings';
import { scratchFolder } from '../../../../../test/support/scratch.js';
import { HistoryModule } from '../../history.module.js';
import { SubscribersModule } from '../subscribers.module.js';

export const SECRET = `whsec_${Buffer.from('a key of twenty-four bytes').toString('base64')}`;

export function writeWebhooks(content: object | string) {
  const file = join(scratchFolder(), 'webhooks.yaml');
  const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
  writeFileSync(file, isRaw ? content : JSON.stringify(content, null, 2));
  return file;
}

/** The subscribers' side of an archive, on a real history that the test fills. */
export async function startArchive({ data = scratchFolder(), webhooks = '' } = {}) {
  const settings = parseServeSettings({ data, webhooks, port: 0 });
  let logged = '';
  const log = pino({}, { write: (line) => (logged += line) });
  const service = await startService(settings, [HistoryModule, SubscribersModule], log);
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= service.close());
  onTestFinished(close);
  const history = service.app.get(History);
  const store = (...alerts: Alert[]) => history.store({ alerts });
  return { ...service, close, data, history, store, logged: () => logged };
}
