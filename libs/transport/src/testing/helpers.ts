import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { firstValueFrom, Subject, takeUntil, toArray } from 'rxjs';
import { onTestFinished, vi } from 'vitest';
import { uniquePrefix } from '../../../../test/support/kafka.js';
import { KafkaTransport, type KafkaSettings } from '../index.js';
import type { ConsumeOptions, Delivery, Message, Topic, Transport } from '../index.js';
import { Credentials } from '../kafka/credentials.js';
import { loadKafkajs } from '../kafka/load-kafkajs.js';
import { Troubles } from '../kafka/troubles.js';

const kafkajs = loadKafkajs();

export const eventually = <T>(check: () => T | Promise<T>) =>
  vi.waitFor(check, { timeout: 90_000, interval: 50 });

export const message = (text: string, topic: Topic = 'cutouts'): Message => ({
  topic,
  key: Buffer.from(text),
  value: Buffer.from(text),
});

export const names = (count: number, from = 0) =>
  Array.from({ length: count }, (_, index) => String(from + index));

export const messages = (texts: string[], topic?: Topic) =>
  texts.map((text) => message(text, topic));

export const texts = (received: readonly Message[]) => received.map(({ value }) => String(value));

/** A transport on topics of its own, unless the settings say otherwise, closed with the test. */
export function kafkaTransport(settings: KafkaSettings) {
  const lines: string[] = [];
  const log = {
    info: (line: string) => lines.push(line),
    warn: (line: string) => lines.push(line),
  };
  const full = { topicPrefix: uniquePrefix(), partitions: 1, ...settings, log };
  const transport = new KafkaTransport(full);
  onTestFinished(() => transport.close());
  return { transport, settings: full, lines };
}

export async function openKafka(settings: KafkaSettings) {
  const made = kafkaTransport(settings);
  await made.transport.open();
  return made;
}

/** For a test that drives a client by hand. */
export function contextOf(settings: KafkaSettings) {
  const closed = new AbortController().signal;
  return {
    settings,
    closed,
    credentials: new Credentials(settings),
    troubles: new Troubles(closed),
  };
}

/** A server on loopback that speaks no Kafka. Returns its address. */
export async function startSocketServer(accept: (socket: Socket) => void) {
  const server = createServer((socket) => accept(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Plain kafkajs, to stand for other people's clients and for the operator's tools. */
export const otherClient = (brokers: string[]) =>
  new kafkajs.Kafka({ brokers, logLevel: kafkajs.logLevel.NOTHING, connectionTimeout: 30_000 });

export async function otherAdmin(brokers: string[]) {
  const admin = otherClient(brokers).admin();
  await admin.connect();
  onTestFinished(() => admin.disconnect());
  return admin;
}

export async function otherProducer(brokers: string[], transactionalId?: string) {
  const createPartitioner = kafkajs.Partitioners.DefaultPartitioner;
  const producer = otherClient(brokers).producer({ createPartitioner, transactionalId });
  await producer.connect();
  onTestFinished(() => producer.disconnect());
  return producer;
}

/** Consumes cutouts into a list. With `ack: false` the test acknowledges them itself. */
export function collect(
  transport: Transport,
  { ack = true, ...options }: Partial<ConsumeOptions> & { ack?: boolean } = {},
) {
  const consumer = transport.consume({
    group: 'scorers',
    topics: ['cutouts'],
    maxInFlight: 100,
    maxInFlightBytes: 2 ** 26,
    ...options,
  });
  const got: Delivery[] = [];
  consumer.deliveries.subscribe((delivery) => {
    got.push(delivery);
    if (ack) delivery.ack();
  });
  return { consumer, got };
}

/** What a topic holds now. */
export function readAll(transport: Transport, topic: Topic, since?: Date) {
  const caughtUp = new Subject<void>();
  const followed = transport.follow(topic, { since, onCaughtUp: () => caughtUp.next() });
  return firstValueFrom(followed.pipe(takeUntil(caughtUp), toArray()));
}
