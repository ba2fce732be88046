import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { send } from '#common';
import { encodeCutout, joinMessages } from '#messages';
import { KafkaTransport, type Message } from '#transport';
import { cutoutFiles } from './data.js';
import type { Deployment } from './deployment.js';
import { pollUntil } from './served.js';

const TICK_MS = 10;
const SILENCE_MS = 120_000;
const UNPLACED = { ra: null, dec: null, observedAt: null, metadata: {} };

type CutoutMessage = Message & { value: Buffer };

/** A sender and a subscriber in one. */
interface Client {
  submit(messages: CutoutMessage[]): Promise<unknown>;
  close(): Promise<void> | void;
}

/**
 * Milliseconds from when each alerting cutout was due to be sent until a subscriber had its alert.
 * Cutouts are sent on a fixed schedule, so a stall counts against all that it holds up.
 */
export async function alertLatenciesMs(
  deployment: Deployment,
  perSecond: number,
  count: number,
): Promise<number[]> {
  const { archive, scorer, broker } = deployment;
  const images = cutoutFiles().map((file) => readFileSync(file));
  const dueMsById = new Map<string, number>();
  const latenciesMs: number[] = [];
  const onAlert = (id: string): void => {
    const dueMs = dueMsById.get(id);
    if (dueMs !== undefined) latenciesMs.push(performance.now() - dueMs);
  };
  const client = await (broker ? overKafka(broker, onAlert) : overHttp(archive.url, onAlert));
  const alertsBefore = await scorer.metric('oddlobe_alerts_total');
  const expected = (await archive.status()).sources + count;

  const submissions: Promise<unknown>[] = [];
  const startMs = performance.now();
  const dueMsOf = (index: number): number => startMs + (1000 * index) / perSecond;
  for (let index = 0; index < count; await sleep(TICK_MS)) {
    const due: CutoutMessage[] = [];
    for (; index < count && dueMsOf(index) <= performance.now(); index++) {
      const id = `paced-${index}`;
      const value = encodeCutout({ id, image: images[index % images.length], ...UNPLACED });
      due.push({ topic: 'cutouts', key: Buffer.from(id), value });
      dueMsById.set(id, dueMsOf(index));
    }
    if (due.length > 0) submissions.push(client.submit(due));
  }
  await Promise.all(submissions);
  await pollUntil(async () => (await archive.status()).sources >= expected);
  const alerts = (await scorer.metric('oddlobe_alerts_total')) - alertsBefore;
  await pollUntil(() => Promise.resolve(latenciesMs.length >= alerts));
  await client.close();
  return latenciesMs;
}

async function overHttp(url: string, onAlert: (id: string) => void): Promise<Client> {
  const events = await send(new URL('/api/alerts/stream', url), { silenceMs: SILENCE_MS });
  const lines = createInterface(events).on('line', (line) => {
    if (line.startsWith('data:'))
      onAlert((JSON.parse(line.slice('data:'.length)) as { id: string }).id);
  });
  return {
    submit: async (messages) => {
      const body = joinMessages(messages.map(({ value }) => value));
      const request = { method: 'POST', body, silenceMs: SILENCE_MS } as const;
      const answer = await send(new URL('/api/cutouts/batch', url), request);
      const reply = await text(answer);
      if (answer.statusCode !== 202) throw new Error(reply);
    },
    close: () => {
      lines.close();
      events.destroy();
    },
  };
}

async function overKafka(broker: string, onAlert: (id: string) => void): Promise<Client> {
  const transport = new KafkaTransport({ brokers: [broker] });
  await transport.open();
  await new Promise<void>((onCaughtUp) =>
    transport.follow('alerts', { onCaughtUp }).subscribe(({ key }) => onAlert(String(key))),
  );
  return { submit: (messages) => transport.publish(messages), close: () => transport.close() };
}
