import { useEffect, useState } from 'preact/hooks';
import { followHistory } from './follow-history.js';

export interface Resource<Value> {
  value?: Value;
  error?: unknown;
  retry: () => void;
}

/**
 * What `load` gives for `key`, loaded again when the key changes and, if live, as the history grows.
 * A value is never shown under another key, and outlives a refresh that fails.
 */
export function useResource<Value>(
  key: string,
  load: (signal: AbortSignal) => Promise<Value>,
  { live = false } = {},
): Resource<Value> {
  const [state, setState] = useState<{ key?: string; value?: Value; error?: unknown }>({});
  const [attempt, setAttempt] = useState(0);

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const update = async (): Promise<boolean> => {
      try {
        const value = await load(signal);
        if (!signal.aborted) setState({ key, value });
        return true;
      } catch (error) {
        if (!signal.aborted) setState((last) => ({ ...(last.key === key && last), key, error }));
        return false;
      }
    };
    void (live ? followHistory(update, signal) : update());
    return () => controller.abort();
  }, [key, attempt]);

  const retry = (): void => {
    setState({});
    setAttempt(attempt + 1);
  };
  return state.key === key ? { value: state.value, error: state.error, retry } : { retry };
}
