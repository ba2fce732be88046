import type { Alert, Reject, Score } from '#messages';

export interface Batch {
  scores?: readonly Score[];
  alerts?: readonly Alert[];
  rejects?: readonly Reject[];
  /** Values of the history's `state` that must be committed with the records, or not at all. */
  state?: Record<string, object>;
}

/** A commit holds all its images in DuckDB's capped memory, so a larger one could never succeed. */
const COMMIT_BYTES = 32e6;

/** Nearly always one part. Scores come last, so a source is never stored without its alert. */
export function splitBatch({ scores, alerts = [], rejects = [], state }: Batch): Batch[] {
  const parts = [{ alerts: [] as Alert[], rejects: [] as Reject[] }];
  let usedBytes = 0;
  const partWithRoomFor = (file: Buffer | null): (typeof parts)[number] => {
    const bytes = file?.length ?? 0;
    if (usedBytes > 0 && usedBytes + bytes > COMMIT_BYTES) {
      parts.push({ alerts: [], rejects: [] });
      usedBytes = 0;
    }
    usedBytes += bytes;
    return parts[parts.length - 1];
  };
  for (const alert of alerts) partWithRoomFor(alert.image).alerts.push(alert);
  for (const reject of rejects) partWithRoomFor(reject.payload).rejects.push(reject);
  return [...parts.slice(0, -1), { ...parts.at(-1), scores, state }];
}
