import { type AlertFilter, alertFilter } from '#history/filters';
import { flagOf, UsageError } from '#settings';
import type { AlertSource } from '../../alerts/alert-source.js';
import { RecentIds } from '../../alerts/recent-ids.js';
import type { MonitorOptions } from '../../client/options.js';
import { type Format, RowWriter } from '../../output/rows.js';

export interface AlertsOptions extends MonitorOptions {
  follow?: boolean;
  since?: string;
  until?: string;
  unmatched?: boolean;
  minRarity?: string;
  cone?: Record<'ra' | 'dec' | 'radius', string>;
  format: Format;
}

const FIRST_COLUMNS = ['id', 'ra', 'dec', 'score', 'rarity', 'scoredAt', 'model', 'alertId'];
const CSV_COLUMNS = [
  ...[...FIRST_COLUMNS, 'threshold', 'observedAt', 'metadata'],
  ...['fluxJy', 'peakJyPerBeam', 'sizeArcsec', 'snr'],
  ...['explanation', 'resembles', 'extrapolated', 'matches'],
];
const COLUMNS: Record<Format, string[]> = {
  table: [...FIRST_COLUMNS, 'explanation'],
  csv: CSV_COLUMNS,
  jsonl: [...CSV_COLUMNS, 'neighbours', 'departures'],
};
/** For an alert that was scored just before --until to arrive. */
const GRACE_MS = 3000;
/** A crash repeats only the latest few. This is the alerts of 25 million sources. */
const REMEMBERED_ALERTS = 250_000;

export async function alerts(options: AlertsOptions): Promise<void> {
  const filter = filterOf(options);
  const following = options.follow ? abortedAfter(filter.until) : AbortSignal.abort();
  const { readAlerts }: { readAlerts: AlertSource } = options.url
    ? await import('../../alerts/over-http.js')
    : await import('../../alerts/over-kafka.js');

  const rows = new RowWriter(options.format, COLUMNS[options.format]);
  const printed = new RecentIds(REMEMBERED_ALERTS);
  for await (const alert of readAlerts(options, { filter, following })) {
    if (printed.add(alert.alertId)) rows.write(alert);
    await rows.drained();
  }
  rows.end();
}

function abortedAfter(until?: Date): AbortSignal {
  const controller = new AbortController();
  // The clock is read each second, since one timer cannot be set more than 24 days ahead.
  const check = (): void => {
    if (until && Date.now() > until.getTime() + GRACE_MS) controller.abort();
    else setTimeout(check, 1000).unref();
  };
  check();
  return controller.signal;
}

function filterOf({ since, until, minRarity, unmatched, cone }: AlertsOptions): AlertFilter {
  const result = alertFilter.safeParse({ since, until, minRarity, unmatched, ...cone });
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const name = String(path[0]);
  throw new UsageError(`${cone && name in cone ? `--cone (${name})` : flagOf(name)}: ${message}`);
}
