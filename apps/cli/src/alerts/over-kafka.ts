import { PassThrough } from 'node:stream';
import { Subject, takeUntil } from 'rxjs';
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
  const transport = await openKafka(settings, new Patience(request.follow ? Infinity : 0));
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
  { filter, follow }: AlertRequest,
): AsyncIterable<Received> {
  const messages = new PassThrough({ objectMode: true });
  const end = new Subject<void>();
  transport
    .follow('alerts', { since: filter.since, onCaughtUp: follow ? undefined : () => end.next() })
    .pipe(takeUntil(end))
    .subscribe({ next: (message) => messages.write(message), complete: () => messages.end() });
  return messages;
}

function skip({ partition, offset }: Received, error: unknown): undefined {
  if (!(error instanceof MessageError)) throw error;
  note(`partition ${partition}, offset ${offset} holds no alert: ${error.message}`);
}

function passes(alert: Alert, { since, minRarity = 0, ra, dec, radius }: AlertFilter): boolean {
  if (alert.rarity < minRarity || (since && alert.scoredAt < since)) return false;
  if (ra === undefined || dec === undefined || radius === undefined) return true;
  if (alert.ra === null || alert.dec === null) return false;
  return separationDegrees({ ra, dec }, { ra: alert.ra, dec: alert.dec }) <= radius + EDGE_DEGREES;
}
