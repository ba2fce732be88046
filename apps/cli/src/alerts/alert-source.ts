import type { AlertFilter, AlertRow } from '#history';
import type { Alert } from '#messages';
import type { MonitorOptions } from '../client/options.js';

export interface AlertRequest {
  readonly filter: AlertFilter;
  /** New alerts are awaited until this aborts. Those that are there already come in any case. */
  readonly following: AbortSignal;
}

/** Alerts that pass the filter, oldest first. One may come twice. */
export type AlertSource = (
  monitor: MonitorOptions,
  request: AlertRequest,
) => AsyncIterable<Alert | AlertRow>;
