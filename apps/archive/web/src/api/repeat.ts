export const pause = (ms: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, ms));

const untilVisible = (): Promise<unknown> =>
  new Promise((resolve) => document.addEventListener('visibilitychange', resolve, { once: true }));

/**
 * Runs a task again and again, resting while the tab is hidden. The task gives the milliseconds
 * to wait before its next run, or undefined to end.
 */
export async function repeat(
  task: () => Promise<number | undefined>,
  signal?: AbortSignal,
): Promise<void> {
  while (!signal?.aborted) {
    const pauseMs = await task();
    if (pauseMs === undefined) return;
    await pause(pauseMs);
    if (document.hidden) await untilVisible();
  }
}
