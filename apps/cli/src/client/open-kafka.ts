import { kafkaOptions, type KafkaValues } from '#settings';
import { type KafkaSettings, KafkaTransport, MissingTopicError, type Transport } from '#transport';
import { note } from '../output/text.js';
import { UnreachableError } from './errors.js';
import type { Patience } from './patience.js';

export async function openKafka(
  settings: KafkaValues,
  only: KafkaSettings['only'],
  patience: Patience,
): Promise<Transport> {
  const log = { info: () => undefined, warn: note };
  const transport = new KafkaTransport({ ...kafkaOptions(settings), only, log });
  try {
    await patience.retry(() => transport.open().catch(failAsUnreachable));
    return transport;
  } catch (error) {
    await transport.close();
    throw error;
  }
}

export function failAsUnreachable(cause: Error): never {
  if (cause instanceof MissingTopicError) throw cause;
  throw new UnreachableError(cause.message, { cause });
}
