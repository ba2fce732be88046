import { computed, signal } from '@preact/signals';
import { messageOf } from '#common/errors';
import type { Status } from '#archive/status';
import { getStatus } from './client.js';
import { repeat } from './repeat.js';

export const POLL_MS = 2000;
const KEPT_SAMPLES = 300;
const QUIET_REFRESH_MS = 30_000;

interface Sample extends Status {
  atMs: number;
}

/** The monitor's status since the page opened, oldest first. */
export const samples = signal<Sample[]>([]);

export const status = computed(() => samples.value.at(-1));

/** Why the monitor cannot be reached, while it cannot. */
export const outage = signal<string>();

/**
 * Changes when the history is worth asking again: as sources arrive, and now and then for the
 * labels of other reviewers and for time windows that move.
 */
export const historyVersion = computed(() => {
  const { sources = 0, model = '', atMs = 0, redescribing } = status.value ?? {};
  return `${sources} ${model} ${redescribing?.done} ${Math.floor(atMs / QUIET_REFRESH_MS)}`;
});

async function sample(): Promise<number> {
  try {
    const latest = { ...(await getStatus()), atMs: Date.now() };
    samples.value = [...samples.value.slice(1 - KEPT_SAMPLES), latest];
    outage.value = undefined;
  } catch (error) {
    outage.value = messageOf(error);
  }
  return POLL_MS;
}

export const watchMonitor = (): Promise<void> => repeat(sample);
