import { PassThrough } from 'node:stream';
import { fromEvent, of, Subject, takeUntil, zip } from 'rxjs';
import type { AlertFilter } from '#history';
import { separationDegrees } from '#imaging';
import { type Alert, MessageDecoder, MessageError } from '#messages';
import { parseKafkaSettings } from '#settings';
import type { Received, Transport } from '#transport';
import { openKafka } from '../client/open-kafka.js';
import type { MonitorOptions } from '../client/options.js';
import { Patience } from '../client/patience.js';
import { note } from '../output/text.js';
import type { AlertRequest } from './alert-source.js';

/** As in the history's cones: rounding must not lose a source on the very edge. */
const EDGE_DEGREES = 1e-9;

export async function* readAlerts(
  monitor: MonitorOptions,
  request: AlertRequest,
): AsyncGenerator<Alert> {
  const settings = parseKafkaSettings(monitor);
  const patience = new Patience(request.following.aborted ? 0 : Infinity);
  const transport = await openKafka(settings, { topic: 'alerts', access: 'read' }, patience);
  const decoder = new MessageDecoder(settings);
  try {
    for await (const message of messagesOf(transport, request)) {
      const alert = await decoder.alert(message).catch((error: unknown) => skip(message, error));
      if (alert && passes(alert, request.filter)) yield alert;
    }
  } finally {
    await transport.close();
  }
}

function messagesOf(
  transport: Transport,
  { filter, following }: AlertRequest,
): AsyncIterable<Received> {
  const messages = new PassThrough({ objectMode: true });
  const caughtUp = new Subject<void>();
  const timeIsUp = following.aborted ? of(true) : fromEvent(following, 'abort');
  transport
    .follow('alerts', { since: filter.since, onCaughtUp: () => caughtUp.next() })
    .pipe(takeUntil(zip(caughtUp, timeIsUp)))
    .subscribe({ next: (message) => messages.write(message), complete: () => messages.end() });
  return messages;
}

function skip({ partition, offset }: Received, error: unknown): undefined {
  if (!(error instanceof MessageError)) throw error;
  note(`partition ${partition}, offset ${offset} holds no alert: ${error.message}`);
}

function passes(alert: Alert, filter: AlertFilter): boolean {
  const { since, until, minRarity = 0, unmatched, ra, dec, radius } = filter;
  if (alert.rarity < minRarity || (unmatched && alert.matches?.length)) return false;
  if ((since && alert.scoredAt < since) || (until && alert.scoredAt >= until)) return false;
  if (ra === undefined || dec === undefined || radius === undefined) return true;
  if (alert.ra === null || alert.dec === null) return false;
  return separationDegrees({ ra, dec }, { ra: alert.ra, dec: alert.dec }) <= radius + EDGE_DEGREES;
}
