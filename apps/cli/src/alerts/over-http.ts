import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { createParser } from 'eventsource-parser';
import type { AlertRow } from '#history';
import { NoAnswerError, readChunks } from '#common';
import { MonitorClient } from '../client/monitor-client.js';
import type { MonitorOptions } from '../client/options.js';
import { Patience } from '../client/patience.js';
import type { AlertRequest } from './alert-source.js';

/** Three keep-alives missed in a row. */
const SILENCE_MS = 50_000;
const RECONNECT_MS = 500;
const CAUGHT_UP = 'caught up';

export async function* readAlerts(
  monitor: MonitorOptions,
  { filter, following }: AlertRequest,
): AsyncGenerator<AlertRow> {
  const client = new MonitorClient(monitor);
  const patience = new Patience(following.aborted ? 0 : Infinity);
  const query = {
    ...filter,
    since: filter.since?.toISOString(),
    until: filter.until?.toISOString(),
  };

  for (let after = 0; ; await sleep(RECONNECT_MS)) {
    const call = { query: { ...query, after }, silenceMs: SILENCE_MS };
    const answer = await patience.retry(() => client.open('api/alerts/stream', call));
    if (!answer.headers['content-type']?.startsWith('text/event-stream')) {
      answer.destroy();
      throw client.strangerError();
    }
    // One more connection then fetches what is left.
    const hangUp = (): void => void answer.destroy();
    following.addEventListener('abort', hangUp);
    answer.once('close', () => following.removeEventListener('abort', hangUp));
    for await (const event of eventsOf(answer)) {
      if (event !== CAUGHT_UP) {
        after = event.seq;
        yield event;
      } else if (following.aborted) return;
    }
  }
}

/** Ends when the connection does, for whatever reason. */
async function* eventsOf(answer: IncomingMessage): AsyncGenerator<AlertRow | typeof CAUGHT_UP> {
  const events: (AlertRow | typeof CAUGHT_UP)[] = [];
  const parser = createParser({
    onEvent: ({ data }) => events.push(JSON.parse(data) as AlertRow),
    onComment: (comment) => comment === CAUGHT_UP && events.push(CAUGHT_UP),
  });
  try {
    for await (const chunk of readChunks(answer)) {
      parser.feed(chunk);
      yield* events.splice(0);
    }
  } catch (error) {
    if (!(error instanceof NoAnswerError)) throw error;
  }
}
