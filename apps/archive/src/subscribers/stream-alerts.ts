import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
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
 * Writes server-sent events until the connection closes. Nest's `@Sse` takes an Observable, which
 * cannot wait for a slow client. This reads no further until the last batch has left.
 */
export async function streamAlerts(
  feed: AlertFeed,
  response: ServerResponse,
  { filter, knownSeq }: Subscription,
): Promise<void> {
  const signal = closingOf(response);
  let seq = knownSeq ?? feed.startFor(filter);
  // An id that we never gave is from a history that has been replaced, so all of this one is new.
  if (seq > feed.lastSeq) seq = 0;

  response.writeHead(200, HEADERS);
  if (response.req.method === 'HEAD') return void response.end();
  try {
    while (!signal.aborted) {
      const batch = await feed.read(seq, filter);
      if (!response.write(toEvents(batch, knownSeq))) await once(response, 'drain', { signal });
      seq = knownSeq = batch.throughSeq;
      if (batch.isCaughtUp) await feed.waitBeyond(seq, signal, KEEP_ALIVE_MS);
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

function closingOf(response: ServerResponse): AbortSignal {
  const closing = new AbortController();
  if (response.closed) closing.abort();
  response.once('close', () => closing.abort());
  return closing.signal;
}

function toEvents({ alerts, throughSeq, isCaughtUp }: AlertBatch, knownSeq?: number): string {
  const blocks = alerts.map((alert) => `id: ${alert.seq}\ndata: ${JSON.stringify(alert)}`);
  // An id without data fires no event, but gives a client that has had none a place to resume.
  if (throughSeq !== (alerts.at(-1)?.seq ?? knownSeq)) blocks.push(`id: ${throughSeq}`);
  if (isCaughtUp) blocks.push(': caught up');
  return blocks.map((block) => `${block}\n\n`).join('');
}
