import type { AlertRow } from '#history';

/** An alert with the address of its page, when the operator has given `pageUrl`. */
export type LinkedAlert = AlertRow & { url: string | null };

export interface Digest {
  since: string;
  until: string;
  /** Alerts that passed the filter, of which `alerts` are the rarest. */
  total: number;
  alerts: LinkedAlert[];
}

/** What a webhook is told. In the `json` format it is the request's body, and never `alerts`. */
export type Notice =
  | ({ type: 'alert' } & LinkedAlert)
  | { type: 'alerts'; alerts: LinkedAlert[] }
  | ({ type: 'digest' } & Digest);

export function withLink(alert: AlertRow, pageUrl: URL | undefined): LinkedAlert {
  const route = `#/sources/${encodeURIComponent(alert.alertId)}`;
  return { ...alert, url: pageUrl ? new URL(route, pageUrl).href : null };
}
