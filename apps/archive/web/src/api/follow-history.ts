import { historyVersion, POLL_MS } from './monitor.js';
import { repeat } from './repeat.js';

/** A slow answer earns a longer pause, so that open pages cannot keep the archive busy. */
const PAUSE_PER_WAIT = 10;
const LONGEST_PAUSE_MS = 20_000;

/**
 * Runs a task now, and again whenever `version` has changed or the last run failed.
 * The task answers whether it succeeded.
 */
export function followHistory(
  task: () => Promise<boolean>,
  signal: AbortSignal,
  version: () => string = () => historyVersion.peek(),
): Promise<void> {
  let seen: string | undefined;
  return repeat(async () => {
    const current = version();
    const startMs = performance.now();
    if (current !== seen && (await task())) seen = current;
    const earnedMs = PAUSE_PER_WAIT * (performance.now() - startMs);
    return Math.min(LONGEST_PAUSE_MS, Math.max(POLL_MS / 2, earnedMs));
  }, signal);
}
