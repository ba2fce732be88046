import { setImmediate as yieldTurn, setTimeout as sleep } from 'node:timers/promises';
import { encodeCutout, MessageDecoder } from '#messages';
import type { Service } from '#service';
import { type Shape, simulateSurvey } from '#simulator';
import { type Received, Transport } from '#transport';
import { Progress } from '../../output/progress.js';
import { type Format, RowWriter } from '../../output/rows.js';
import { note } from '../../output/text.js';

const WATCHING_RATE_PER_SECOND = 40;
const MAX_IN_FLIGHT = 128;
const ALERT_COLUMNS = ['id', 'shape', 'score', 'rarity', 'ra', 'dec'];

export interface SurveyOptions {
  count?: number;
  rate?: number;
  seed: number;
  format: Format;
}

type Tally = Map<string, { sent: number; alerts: number }>;

/** Sends simulated cutouts to a monitor, and prints each alert beside the shape that was drawn. */
export async function feedSurvey(
  monitor: Service,
  options: SurveyOptions,
  stop: AbortSignal,
): Promise<void> {
  const transport = monitor.app.get(Transport);
  const rows = new RowWriter(options.format, ALERT_COLUMNS);
  const decoder = new MessageDecoder();
  const tally: Tally = new Map();
  const countsOf = (shape: string): { sent: number; alerts: number } =>
    tally.get(shape) ?? tally.set(shape, { sent: 0, alerts: 0 }).get(shape)!;

  const printAlert = async (message: Received): Promise<void> => {
    const alert = await decoder.alert(message);
    const { shape } = alert.metadata;
    countsOf(shape).alerts++;
    rows.write({ ...alert, shape });
  };
  const alerts = transport.follow('alerts').subscribe((message) => void printAlert(message));

  const startMs = performance.now();
  await send(transport, options, stop, (shape) => countsOf(shape).sent++);
  alerts.unsubscribe();
  rows.end();
  summarise(tally, (performance.now() - startMs) / 1000);
}

async function send(
  transport: Transport,
  { seed, count, rate = count ? Infinity : WATCHING_RATE_PER_SECOND }: SurveyOptions,
  stop: AbortSignal,
  onStored: (shape: Shape) => void,
): Promise<void> {
  const progress = count === undefined ? undefined : new Progress('cutouts', count);
  const survey = simulateSurvey({ seed });
  const inFlight: Promise<void>[] = [];
  const startMs = performance.now();
  for (let sent = 0; sent < (count ?? Infinity) && !stop.aborted; sent++) {
    const earlyMs = startMs + (1000 * sent) / rate - performance.now();
    await (earlyMs > 0 ? sleep(earlyMs) : yieldTurn());
    const { id, ra, dec, shape, fits: image } = survey.next().value;
    const value = encodeCutout({ id, ra, dec, image, observedAt: new Date(), metadata: { shape } });
    const stored = transport.publish([{ topic: 'cutouts', key: Buffer.from(id), value }]);
    inFlight.push(stored.then(() => onStored(shape)));
    if (inFlight.length >= MAX_IN_FLIGHT) await inFlight.shift();
    progress?.advance();
  }
  await Promise.all(inFlight);
  progress?.end();
}

function summarise(tally: Tally, seconds: number): void {
  const total = (name: 'sent' | 'alerts'): number =>
    [...tally.values()].reduce((sum, counts) => sum + counts[name], 0);
  note(`${total('sent')} cutouts in ${seconds.toFixed(1)} s gave ${total('alerts')} alerts:`);
  for (const [shape, { sent, alerts }] of [...tally].sort(([, a], [, b]) => b.sent - a.sent)) {
    note(`  ${shape.padEnd(9)} ${alerts} of ${sent}`);
  }
}
