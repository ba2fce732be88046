import type { AlertFilter, AlertRow } from '#history';
import type { Alert } from '#messages';
import type { MonitorOptions } from '../client/options.js';

export interface AlertRequest {
  readonly filter: AlertFilter;
  /** Whether to go on after the alerts that are there already. */
  readonly follow: boolean;
}

/** Alerts that pass the filter, oldest first. One may come twice. */
export type AlertSource = (
  monitor: MonitorOptions,
  request: AlertRequest,
) => AsyncIterable<Alert | AlertRow>;
