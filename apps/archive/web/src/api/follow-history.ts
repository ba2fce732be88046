import { historyVersion, POLL_MS } from './monitor.js';
import { repeat } from './repeat.js';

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
  const runIfStale = async (): Promise<void> => {
    const current = version();
    if (current !== seen && (await task())) seen = current;
  };
  return repeat(runIfStale, POLL_MS, signal);
}
