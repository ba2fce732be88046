const UNIX_EPOCH_MJD = 40_587;
const DAY_MS = 86_400_000;
const LATEST_DATE_MS = 8.64e15;

export const toMjd = (isoTime: string): number => Date.parse(isoTime) / DAY_MS + UNIX_EPOCH_MJD;

/** Infinite days become the first or last date that there is. */
export function fromMjd(mjd: number, plusMs = 0): Date {
  const epochMs = Math.round((mjd - UNIX_EPOCH_MJD) * DAY_MS) + plusMs;
  return new Date(Math.min(Math.max(epochMs, -LATEST_DATE_MS), LATEST_DATE_MS));
}
