/** A slow answer earns a longer pause, so that open pages cannot keep the archive busy. */
const PAUSE_PER_WAIT = 10;
const LONGEST_PAUSE_MS = 60_000;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

const untilVisible = (): Promise<unknown> =>
  new Promise((resolve) => document.addEventListener('visibilitychange', resolve, { once: true }));

/** Runs a task now and then again and again, one run at a time, resting while the tab is hidden. */
export async function repeat(
  task: () => Promise<void>,
  everyMs: number,
  signal?: AbortSignal,
): Promise<void> {
  while (!signal?.aborted) {
    const startMs = performance.now();
    await task();
    const earnedMs = Math.min(LONGEST_PAUSE_MS, PAUSE_PER_WAIT * (performance.now() - startMs));
    await pause(Math.max(everyMs, earnedMs));
    if (document.hidden) await untilVisible();
  }
}
