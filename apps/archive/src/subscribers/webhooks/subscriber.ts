import {
  bufferCount,
  concat,
  concatMap,
  defer,
  first,
  from,
  type Observable,
  reduce,
  repeat,
  timer,
} from 'rxjs';
import type { AlertRow } from '#history';
import type { AlertBatch, AlertFeed } from '../alert-feed.js';
import type { Cursor } from './cursor.js';
import type { Endpoint } from './endpoint.js';
import { type Notice, withLink } from './notice.js';
import type { DigestSettings, Webhook } from './webhook-schema.js';

/** Timers stand still while a machine sleeps, so a long wait keeps looking at the clock. */
const CLOCK_CHECK_MS = 60_000;
/** About the 4,000 characters at which Slack splits a post. */
const ALERTS_PER_SLACK_POST = 10;

export interface Subscriber {
  readonly webhook: Webhook;
  readonly feed: AlertFeed;
  readonly cursor: Cursor;
  readonly endpoint: Endpoint;
  readonly pageUrl: URL | undefined;
}

/** Sends alerts in order from the cursor on. For Slack, those that had to wait share a post. */
export function sendAlerts({
  webhook,
  feed,
  cursor,
  endpoint,
  pageUrl,
}: Subscriber): Observable<unknown> {
  const send = (rows: AlertRow[]): Observable<unknown> => {
    const alerts = rows.map((row) => withLink(row, pageUrl));
    const notice: Notice =
      alerts.length === 1 ? { type: 'alert', ...alerts[0] } : { type: 'alerts', alerts };
    return endpoint.deliver({ id: rows[0].alertId, notice }, () =>
      cursor.moveTo(rows[rows.length - 1].seq),
    );
  };
  const take = ({ alerts, throughSeq }: AlertBatch): Observable<unknown> =>
    concat(
      from(alerts).pipe(
        bufferCount(webhook.format === 'slack' ? ALERTS_PER_SLACK_POST : 1),
        concatMap(send),
      ),
      defer(() => (throughSeq > cursor.position.seq ? cursor.moveTo(throughSeq) : [])),
    );
  return defer(() => feed.follow({ afterSeq: cursor.position.seq, filter: webhook.filter, take }));
}

/** Sends each digest as it falls due, which after a long stop is at once. An empty one is left out. */
export function sendDigests(
  subscriber: Subscriber,
  { top, cron }: DigestSettings,
): Observable<unknown> {
  const { cursor } = subscriber;
  return defer(() =>
    clockReaches(cron.nextRun(new Date(cursor.position.at))?.getTime() ?? Infinity),
  ).pipe(
    concatMap(() => sendDigest(subscriber, top)),
    repeat(),
  );
}

/** Goes by position and not by time, so an alert that is stored late still counts exactly once. */
function sendDigest(
  { webhook, feed, cursor, endpoint, pageUrl }: Subscriber,
  top: number,
): Observable<unknown> {
  const { seq, at: since } = cursor.position;
  const until = new Date();
  return feed.backlog(seq, webhook.filter).pipe(
    reduce(
      ({ rarest, total }, { alerts, throughSeq }) => ({
        rarest: [...rarest, ...alerts].sort(byRarity).slice(0, top),
        total: total + alerts.length,
        throughSeq,
      }),
      { rarest: [] as AlertRow[], total: 0, throughSeq: seq },
    ),
    concatMap(({ rarest, total, throughSeq }) => {
      const record = (): Promise<void> => cursor.moveTo(throughSeq, until);
      if (total === 0) return record();
      const alerts = rarest.map((alert) => withLink(alert, pageUrl));
      const notice: Notice = { type: 'digest', since, until: until.toISOString(), total, alerts };
      const id = `digest-${Date.parse(since)}-${seq}-${throughSeq}`;
      return endpoint.deliver({ id, notice }, record);
    }),
  );
}

function clockReaches(dueMs: number): Observable<unknown> {
  return defer(() => timer(Math.min(dueMs - Date.now(), CLOCK_CHECK_MS))).pipe(
    repeat(),
    first(() => Date.now() >= dueMs),
  );
}

function byRarity(a: AlertRow, b: AlertRow): number {
  return b.rarity - a.rarity || b.score - a.score;
}
