import { signal, type Signal } from '@preact/signals';

/** A value that outlives a reload, or only the page where the browser refuses to store it. */
export function remembered<Value>(
  storage: 'localStorage' | 'sessionStorage',
  key: string,
  initial: Value,
): Signal<Value> {
  const value = signal(initial);
  try {
    value.value = (JSON.parse(window[storage].getItem(key) ?? 'null') as Value | null) ?? initial;
    value.subscribe((latest) => window[storage].setItem(key, JSON.stringify(latest)));
  } catch {
    // Private windows and strict settings deny storage.
  }
  return value;
}
