import { setTimeout as sleep } from 'node:timers/promises';
import type { AlertFilter, AlertRow } from '#history';
import type { AlertFeed } from '../alert-feed.js';
import type { Cursor } from './cursor.js';
import type { Endpoint } from './endpoint.js';
import { withLink } from './notice.js';
import type { DigestSettings } from './webhook-schema.js';

/** Timers stand still while a machine sleeps, so a long wait keeps looking at the clock. */
const CLOCK_CHECK_MS = 60_000;

export interface Subscriber {
  readonly feed: AlertFeed;
  readonly filter: AlertFilter;
  readonly cursor: Cursor;
  readonly endpoint: Endpoint;
  readonly pageUrl: URL | undefined;
}

/** Waits for alerts and sends the next batch of them, one at a time and in order. */
export async function sendNextAlerts(subscriber: Subscriber): Promise<void> {
  const { feed, filter, cursor, endpoint, pageUrl } = subscriber;
  await feed.waitBeyond(cursor.position.seq, endpoint.stopping);
  endpoint.stopping.throwIfAborted();

  const { alerts, throughSeq } = await feed.read(cursor.position.seq, filter);
  for (const alert of alerts) {
    await endpoint.deliver({
      id: alert.alertId,
      notice: { type: 'alert', ...withLink(alert, pageUrl) },
    });
    await cursor.moveTo(alert.seq);
  }
  if (throughSeq > cursor.position.seq) await cursor.moveTo(throughSeq);
}

/** Waits until a digest is due, which after a long stop is at once, and sends it unless empty. */
export async function sendNextDigest(
  subscriber: Subscriber,
  { top, cron }: DigestSettings,
): Promise<void> {
  const { cursor, endpoint, pageUrl } = subscriber;
  const { seq, at: since } = cursor.position;
  await sleepUntil(cron.nextRun(new Date(since))?.getTime() ?? Infinity, endpoint.stopping);

  const until = new Date();
  const { rarest, total, throughSeq } = await findRarest(subscriber, top);
  if (total > 0) {
    const alerts = rarest.map((alert) => withLink(alert, pageUrl));
    await endpoint.deliver({
      id: `digest-${Date.parse(since)}-${seq}-${throughSeq}`,
      notice: { type: 'digest', since, until: until.toISOString(), total, alerts },
    });
  }
  await cursor.moveTo(throughSeq, until);
}

async function sleepUntil(dueMs: number, signal: AbortSignal): Promise<void> {
  while (Date.now() < dueMs) {
    await sleep(Math.min(dueMs - Date.now(), CLOCK_CHECK_MS), undefined, { signal });
  }
}

/** Goes by position and not by time, so an alert that is stored late still counts exactly once. */
async function findRarest(
  { feed, filter, cursor, endpoint }: Subscriber,
  top: number,
): Promise<{ rarest: AlertRow[]; total: number; throughSeq: number }> {
  const found = { rarest: [] as AlertRow[], total: 0, throughSeq: cursor.position.seq };
  for (;;) {
    endpoint.stopping.throwIfAborted();
    const { alerts, throughSeq, isCaughtUp } = await feed.read(found.throughSeq, filter);
    found.rarest = [...found.rarest, ...alerts].sort(byRarity).slice(0, top);
    found.total += alerts.length;
    found.throughSeq = throughSeq;
    if (isCaughtUp) return found;
  }
}

function byRarity(a: AlertRow, b: AlertRow): number {
  return b.rarity - a.rarity || b.score - a.score;
}
