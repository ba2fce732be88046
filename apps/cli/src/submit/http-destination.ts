import { encodeCutout, joinMessages } from '#messages';
import { RefusedError } from '../client/errors.js';
import { MonitorClient } from '../client/monitor-client.js';
import type { MonitorOptions } from '../client/options.js';
import type { Destination } from './destination.js';

const HEADERS = { 'content-type': 'application/octet-stream' };
/** A request for each cutout would cost both ends about as much CPU as scoring it. */
const BATCH = { maxMessages: 32, maxBytes: 4 * 1024 * 1024 };

interface Batch {
  readonly messages: Buffer[];
  bytes: number;
  readonly uploaded: Promise<void>;
}

/** Uploads the cutouts of one turn of the event loop together. */
export function httpDestination(options: MonitorOptions): Destination {
  const client = new MonitorClient(options);
  let filling: Batch | undefined;

  const startBatch = (): Batch => {
    const messages: Buffer[] = [];
    const uploaded = new Promise(setImmediate).then(() => {
      if (filling?.messages === messages) filling = undefined;
      return upload(client, messages);
    });
    return (filling = { messages, bytes: 0, uploaded });
  };

  return {
    name: client.address,
    send: async (cutout) => {
      const message = encodeCutout(cutout);
      const batch = filling && hasRoom(filling, message) ? filling : startBatch();
      batch.messages.push(message);
      batch.bytes += message.length;
      try {
        await batch.uploaded;
      } catch (error) {
        // One cutout can get its batch refused, so each asks again for itself.
        if (!(error instanceof RefusedError) || batch.messages.length === 1) throw error;
        await upload(client, [message]);
      }
    },
    close: () => Promise.resolve(),
  };
}

function hasRoom({ messages, bytes }: Batch, message: Buffer): boolean {
  return messages.length < BATCH.maxMessages && bytes + message.length <= BATCH.maxBytes;
}

async function upload(client: MonitorClient, messages: Buffer[]): Promise<void> {
  const call = { method: 'POST', headers: HEADERS, body: joinMessages(messages) } as const;
  const receipt = await client.json<{ observationIds?: string[] } | null>(
    'api/cutouts/batch',
    call,
  );
  // Any server can say 200, and the sender may delete a file that it believes was stored.
  if (receipt?.observationIds?.length !== messages.length) throw client.strangerError();
}
