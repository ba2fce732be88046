import type { ModelRow } from '#history';
import { MonitorClient } from '../../client/monitor-client.js';
import type { MonitorOptions } from '../../client/options.js';
import { type Format, RowWriter } from '../../output/rows.js';
import { note } from '../../output/text.js';
import { writeRows } from '../../output/write-rows.js';

export interface ModelOptions extends MonitorOptions {
  format: Format;
}

const COLUMNS = ['id', 'status', 'recipe', 'referenceCount', 'createdAt', 'activatedAt', 'reason'];
const DETAIL_COLUMNS = ['bank', 'hasFile', 'checks'];
/** The answer comes only when the refit is done. */
const REFRESH_SILENCE_MS = 3_600_000;

export async function listModels(options: ModelOptions): Promise<void> {
  const { items } = await new MonitorClient(options).json<{ items: ModelRow[] }>('api/models');
  const columns = options.format === 'table' ? COLUMNS : [...COLUMNS, ...DETAIL_COLUMNS];
  const rows = new RowWriter(options.format, columns);
  for (const item of items) rows.write(item);
  rows.end();
}

export async function refreshModel(options: ModelOptions): Promise<void> {
  const result = await new MonitorClient(options).json<{ accepted: boolean; reason: string }>(
    'api/models/refresh',
    { method: 'POST', silenceMs: REFRESH_SILENCE_MS },
  );
  writeRows([result], options.format);
  if (!result.accepted) throw new Error(`the live model stays: ${result.reason}`);
}

export async function activateModel(id: string, options: ModelOptions): Promise<void> {
  await changeModel(`${encodeURIComponent(id)}/activate`, options);
  note('Refreshes are on hold until `oddlobe model resume`.');
}

export function resumeRefreshes(options: ModelOptions): Promise<void> {
  return changeModel('resume', options);
}

async function changeModel(route: string, options: ModelOptions): Promise<void> {
  const client = new MonitorClient(options);
  const activation = await client.json<object>(`api/models/${route}`, { method: 'POST' });
  writeRows([activation], options.format);
}
