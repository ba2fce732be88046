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

/**
 * Nearly always one part. Scores come after alerts, so a source is never stored without its alert,
 * and the state comes last, so it never speaks of records that are not stored.
 */
export function splitBatch({ scores = [], alerts = [], rejects = [], state }: Batch): Batch[] {
  const newPart = (): { scores: Score[]; alerts: Alert[]; rejects: Reject[] } => ({
    scores: [],
    alerts: [],
    rejects: [],
  });
  const parts = [newPart()];
  let usedBytes = 0;
  const partWithRoomFor = (...blobs: (Buffer | null | undefined)[]): (typeof parts)[number] => {
    const bytes = blobs.reduce((sum, blob) => sum + (blob?.length ?? 0), 0);
    if (usedBytes > 0 && usedBytes + bytes > COMMIT_BYTES) {
      parts.push(newPart());
      usedBytes = 0;
    }
    usedBytes += bytes;
    return parts[parts.length - 1];
  };
  for (const alert of alerts) partWithRoomFor(alert.image).alerts.push(alert);
  for (const reject of rejects) partWithRoomFor(reject.payload).rejects.push(reject);
  for (const score of scores) partWithRoomFor(score.pixels, score.cleaned).scores.push(score);
  return [...parts.slice(0, -1), { ...parts.at(-1), state }];
}
