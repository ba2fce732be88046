import type { Cutout } from '#messages';
import { MonitorClient } from '../client/monitor-client.js';
import type { MonitorOptions } from '../client/options.js';
import type { Destination } from './destination.js';

const HEADERS = { 'content-type': 'application/octet-stream' };

export function httpDestination(options: MonitorOptions): Destination {
  const client = new MonitorClient(options);
  return {
    name: client.address,
    send: (cutout) => upload(client, cutout),
    close: () => Promise.resolve(),
  };
}

async function upload(client: MonitorClient, cutout: Cutout): Promise<void> {
  const { id, ra, dec, observedAt, metadata, image } = cutout;
  const query = {
    id,
    ra,
    dec,
    observedAt: observedAt?.toISOString(),
    metadata: Object.keys(metadata).length > 0 ? JSON.stringify(metadata) : undefined,
  };
  const call = { method: 'POST', query, headers: HEADERS, body: image } as const;
  const receipt = await client.json<{ observationId?: string } | null>('api/cutouts', call);
  // Any server can say 200, and the sender may delete a file that it believes was stored.
  if (!receipt?.observationId) throw client.strangerError();
}
