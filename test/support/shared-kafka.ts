import { afterAll } from 'vitest';
import { startKafka, type TestKafka } from './kafka.js';

let started: Promise<TestKafka> | undefined;
afterAll(async () => (await started)?.stop());

/** Some broker for the whole test file: KAFKA_BROKERS, or else one started on first use. */
export async function sharedBrokers() {
  return process.env.KAFKA_BROKERS?.split(',') ?? (await (started ??= startKafka())).brokers;
}
