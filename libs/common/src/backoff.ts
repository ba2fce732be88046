import type { IncomingHttpHeaders } from 'node:http';

const LONGEST_RETRY_AFTER_MS = 3_600_000;

export interface Backoff {
  readonly firstMs: number;
  readonly longestMs: number;
}

/** Doubles with each failure. The upper half is random, so that clients do not return together. */
export function backoffMs(failures: number, { firstMs, longestMs }: Backoff): number {
  const ceilingMs = Math.min(longestMs, firstMs * 2 ** (failures - 1));
  return Math.round((ceilingMs * (1 + Math.random())) / 2);
}

/** The wait that a Retry-After header asks for, in seconds or as a date; 0 when there is none. */
export function retryAfterMs(headers: IncomingHttpHeaders): number {
  const text = headers['retry-after'] ?? '';
  const waitMs = /^[\d.]+$/.test(text) ? 1000 * Number(text) : Date.parse(text) - Date.now();
  return waitMs > 0 ? Math.min(waitMs, LONGEST_RETRY_AFTER_MS) : 0;
}
