const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Aborts on Ctrl-C or SIGTERM, in place of ending the process. A second signal ends it. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController();
  const onSignal = (): void => {
    stop.abort();
    // npm and the terminal both pass one Ctrl-C on, and that must not count as two.
    setTimeout(() => SIGNALS.forEach((signal) => process.off(signal, onSignal)), 500).unref();
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return stop.signal;
}
