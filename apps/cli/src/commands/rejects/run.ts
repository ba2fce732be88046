import type { RejectRow } from '#history';
import { UsageError } from '#settings';
import { RefusedError } from '../../client/errors.js';
import { MonitorClient } from '../../client/monitor-client.js';
import type { MonitorOptions } from '../../client/options.js';
import { Patience } from '../../client/patience.js';
import { Progress } from '../../output/progress.js';
import { type Format, RowWriter } from '../../output/rows.js';
import { note } from '../../output/text.js';

interface RejectFilter extends MonitorOptions {
  id?: string;
  cause?: string;
  since?: string;
}

export interface ListRejectsOptions extends RejectFilter {
  format: Format;
}

export interface ResendOptions extends RejectFilter {
  all?: boolean;
}

const COLUMNS = [
  'rejectId',
  'id',
  'cause',
  'rejectedAt',
  'resentAt',
  'topic',
  'partition',
  'offset',
  'reason',
];
/** Each waits for a commit of the history, so one at a time would be slow. */
const RESENDS_AT_ONCE = 32;

export async function listRejects(options: ListRejectsOptions): Promise<void> {
  const { id, cause, since, format } = options;
  const client = new MonitorClient(options);
  const rows = new RowWriter(format, COLUMNS);
  for await (const reject of client.rows<RejectRow>('api/rejects', { id, cause, since })) {
    rows.write({ ...reject, ...reject.origin });
    await rows.drained();
  }
  rows.end();
}

export async function resendRejects(named: string[], options: ResendOptions): Promise<void> {
  const selects = Boolean(options.all ?? options.id ?? options.cause ?? options.since);
  if (selects === named.length > 0) {
    throw new UsageError('name the rejects, or choose them with --all, --id, --cause or --since');
  }
  const client = new MonitorClient(options);
  const ids = selects ? await selectIds(client, options) : named;
  const patience = new Patience(0);
  const progress = new Progress('resending', ids.length);

  let sent = 0;
  for (let start = 0; start < ids.length; start += RESENDS_AT_ONCE) {
    const some = ids.slice(start, start + RESENDS_AT_ONCE);
    const outcomes = await Promise.all(some.map((id) => patience.retry(() => resend(client, id))));
    sent += outcomes.filter(Boolean).length;
    progress.advance(some.length);
  }
  progress.end();
  note(`${sent} sent again`);
  if (sent < ids.length) throw new Error(`${ids.length - sent} of ${ids.length} not sent`);
}

/** The list is fixed first, since a message that fails again becomes a new reject. */
async function selectIds(
  client: MonitorClient,
  { id, cause, since }: ResendOptions,
): Promise<string[]> {
  const ids: string[] = [];
  let unkept = 0;
  for await (const reject of client.rows<RejectRow>('api/rejects', {
    id,
    cause,
    since,
    resent: false,
  })) {
    if (/(cutouts|^input)$/.test(reject.origin.topic) && reject.payloadBytes)
      ids.push(reject.rejectId);
    else unkept++;
  }
  if (unkept > 0) note(`${unkept} left out, since they hold no cutout message`);
  return ids.reverse();
}

async function resend(client: MonitorClient, id: string): Promise<boolean> {
  try {
    await client.json(`api/rejects/${encodeURIComponent(id)}/resend`, { method: 'POST' });
    return true;
  } catch (error) {
    if (!(error instanceof RefusedError)) throw error;
    note(`${id}: ${error.message}`);
    return false;
  }
}
