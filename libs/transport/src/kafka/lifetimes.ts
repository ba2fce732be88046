import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

/** A lifetime that ends with its parent's, or sooner. Once ended, it leaves no listener behind. */
export function within(parent: AbortSignal): AbortController {
  const child = new AbortController();
  const end = (): void => child.abort(parent.reason);
  setMaxListeners(0, parent, child.signal);
  parent.addEventListener('abort', end);
  child.signal.addEventListener('abort', () => parent.removeEventListener('abort', end));
  if (parent.aborted) end();
  return child;
}

/** Waits, but no longer than the lifetime. */
export async function pause(ms: number, lifetime: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal: lifetime }).catch(() => {});
}
