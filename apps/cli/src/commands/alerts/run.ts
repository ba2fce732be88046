import { type AlertFilter, alertFilter } from '#history/filters';
import { flagOf, UsageError } from '#settings';
import type { AlertSource } from '../../alerts/alert-source.js';
import { RecentIds } from '../../alerts/recent-ids.js';
import type { MonitorOptions } from '../../client/options.js';
import { type Format, RowWriter } from '../../output/rows.js';

export interface AlertsOptions extends MonitorOptions {
  follow?: boolean;
  since?: string;
  minRarity?: string;
  cone?: Record<'ra' | 'dec' | 'radius', string>;
  format: Format;
}

const TABLE_COLUMNS = ['id', 'ra', 'dec', 'score', 'rarity', 'scoredAt', 'model', 'alertId'];
const CSV_COLUMNS = [...TABLE_COLUMNS, 'threshold', 'observedAt', 'metadata'];
const COLUMNS: Record<Format, string[]> = {
  table: TABLE_COLUMNS,
  csv: CSV_COLUMNS,
  jsonl: [...CSV_COLUMNS, 'neighbours', 'departures'],
};
/** A crash repeats only the latest few. This is the alerts of 25 million sources. */
const REMEMBERED_ALERTS = 250_000;

export async function alerts(options: AlertsOptions): Promise<void> {
  const request = { filter: filterOf(options), follow: options.follow ?? false };
  const { readAlerts }: { readAlerts: AlertSource } = options.url
    ? await import('../../alerts/over-http.js')
    : await import('../../alerts/over-kafka.js');

  const rows = new RowWriter(options.format, COLUMNS[options.format]);
  const printed = new RecentIds(REMEMBERED_ALERTS);
  for await (const alert of readAlerts(options, request)) {
    if (printed.add(alert.alertId)) rows.write(alert);
    await rows.drained();
  }
  rows.end();
}

function filterOf({ since, minRarity, cone }: AlertsOptions): AlertFilter {
  const result = alertFilter.safeParse({ since, minRarity, ...cone });
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const name = String(path[0]);
  throw new UsageError(`${cone && name in cone ? `--cone (${name})` : flagOf(name)}: ${message}`);
}
