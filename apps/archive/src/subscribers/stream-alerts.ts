import type { ServerResponse } from 'node:http';
import { EMPTY, first, fromEvent, lastValueFrom, type Observable, takeUntil } from 'rxjs';
import type { AlertFilter } from '#history';
import type { AlertBatch, AlertFeed } from './alert-feed.js';

/** Well inside the minute after which proxies close a silent connection. */
const KEEP_ALIVE_MS = 15_000;

const HEADERS = {
  'Content-Type': 'text/event-stream; charset=utf-8',
  'Cache-Control': 'no-store, no-transform',
  'X-Accel-Buffering': 'no',
};

interface Subscription {
  readonly filter: AlertFilter;
  /** The last event id that the client holds. */
  readonly knownSeq: number | undefined;
}

/**
 * Writes server-sent events until the connection closes. Nest's `@Sse` queues without bound for a
 * slow client. This reads no further until the last batch has left.
 */
export async function streamAlerts(
  feed: AlertFeed,
  response: ServerResponse,
  { filter, knownSeq }: Subscription,
): Promise<void> {
  const wantedSeq = knownSeq ?? feed.startFor(filter);
  // An id that we never gave is from a history that has been replaced, so all of this one is new.
  const afterSeq = wantedSeq > feed.lastSeq ? 0 : wantedSeq;

  response.writeHead(200, HEADERS);
  if (response.req.method === 'HEAD' || response.closed) return void response.end();

  const take = (batch: AlertBatch): Observable<unknown> => {
    const hasRoom = response.write(toEvents(batch, knownSeq));
    knownSeq = batch.throughSeq;
    return hasRoom ? EMPTY : fromEvent(response, 'drain').pipe(first());
  };
  const following = feed.follow({ afterSeq, filter, take, longestSilenceMs: KEEP_ALIVE_MS });
  await lastValueFrom(following.pipe(takeUntil(fromEvent(response, 'close'))), {
    defaultValue: null,
  });
}

function toEvents({ alerts, throughSeq, isCaughtUp }: AlertBatch, knownSeq?: number): string {
  const blocks = alerts.map((alert) => `id: ${alert.seq}\ndata: ${JSON.stringify(alert)}`);
  // An id without data fires no event, but gives a client that has had none a place to resume.
  if (throughSeq !== (alerts.at(-1)?.seq ?? knownSeq)) blocks.push(`id: ${throughSeq}`);
  if (isCaughtUp) blocks.push(': caught up');
  return blocks.map((block) => `${block}\n\n`).join('');
}
