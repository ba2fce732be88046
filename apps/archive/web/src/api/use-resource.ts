import { useEffect, useState } from 'preact/hooks';
import { followHistory } from './follow-history.js';
import { POLL_MS } from './monitor.js';
import { pause, repeat } from './repeat.js';
import { RequestError } from './request.js';

export interface Resource<Value> {
  value?: Value;
  error?: unknown;
  retry: () => void;
}

interface Options {
  /** Load again as the history grows. */
  live?: boolean;
  /** Wait before asking, so that what a reviewer only passes by costs the archive nothing. */
  delayMs?: number;
}

const isUnanswered = (error: unknown): boolean =>
  error instanceof RequestError && error.status === undefined;

/**
 * What `load` gives for `key`, asked for until the monitor answers. A value is never shown under
 * another key, and outlives a refresh that fails.
 */
export function useResource<Value>(
  key: string,
  load: (signal: AbortSignal) => Promise<Value>,
  { live = false, delayMs = 0 }: Options = {},
): Resource<Value> {
  const [state, setState] = useState<{ key?: string; value?: Value; error?: unknown }>({});
  const [attempt, setAttempt] = useState(0);

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const isSettled = async (): Promise<boolean> => {
      try {
        const value = await load(signal);
        if (!signal.aborted) setState({ key, value });
        return true;
      } catch (error) {
        if (!signal.aborted) setState((last) => ({ ...(last.key === key && last), key, error }));
        return !isUnanswered(error);
      }
    };
    const untilSettled = async (): Promise<number | undefined> =>
      (await isSettled()) ? undefined : POLL_MS;
    void pause(delayMs).then(() =>
      live ? followHistory(isSettled, signal) : repeat(untilSettled, signal),
    );
    return () => controller.abort();
  }, [key, attempt]);

  const retry = (): void => {
    setState({});
    setAttempt(attempt + 1);
  };
  return state.key === key ? { value: state.value, error: state.error, retry } : { retry };
}
