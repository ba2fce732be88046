import { RefusedError } from '../../client/errors.js';
import { MonitorClient } from '../../client/monitor-client.js';
import type { MonitorOptions } from '../../client/options.js';
import { type Format, RowWriter } from '../../output/rows.js';
import { note } from '../../output/text.js';

export interface DeleteOptions extends MonitorOptions {
  format: Format;
}

export async function deleteSources(ids: string[], options: DeleteOptions): Promise<void> {
  const client = new MonitorClient(options);
  const rows = new RowWriter(options.format, ['id', 'observationId']);
  let refused = 0;
  try {
    for (const id of ids) {
      const deleted = await observationsDeleted(client, id);
      if (deleted.length === 0) refused++;
      for (const observationId of deleted) rows.write({ id, observationId });
    }
  } finally {
    rows.end();
  }
  if (refused > 0) throw new Error(`${refused} of ${ids.length} not deleted`);
}

async function observationsDeleted(client: MonitorClient, id: string): Promise<string[]> {
  try {
    const path = `api/sources/${encodeURIComponent(id)}`;
    return (await client.json<{ observationIds: string[] }>(path, { method: 'DELETE' }))
      .observationIds;
  } catch (error) {
    if (!(error instanceof RefusedError)) throw error;
    note(error.message);
    return [];
  }
}
