import { type Cutout, encodeCutout } from '#messages';
import { parseKafkaSettings } from '#settings';
import { MessageTooLargeError, type Transport } from '#transport';
import { RefusedError } from '../client/errors.js';
import { failAsUnreachable, openKafka } from '../client/open-kafka.js';
import type { MonitorOptions } from '../client/options.js';
import type { Patience } from '../client/patience.js';
import type { Destination } from './destination.js';

export async function kafkaDestination(
  options: MonitorOptions,
  patience: Patience,
): Promise<Destination> {
  const settings = parseKafkaSettings(options);
  const transport = await openKafka(settings, { topic: 'cutouts', access: 'write' }, patience);
  return {
    name: `${settings.brokers?.toSorted().join()}/${settings.topicPrefix}`,
    send: (cutout) => publish(transport, cutout),
    close: () => transport.close(),
  };
}

/** The transport gathers concurrent messages into batches. */
async function publish(transport: Transport, cutout: Cutout): Promise<void> {
  const value = encodeCutout(cutout);
  try {
    await transport.publish([{ topic: 'cutouts', key: Buffer.from(cutout.id), value }]);
  } catch (error) {
    if (error instanceof MessageTooLargeError) throw new RefusedError(error.message);
    failAsUnreachable(error as Error);
  }
}
