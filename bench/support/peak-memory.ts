import { setTimeout as sleep } from 'node:timers/promises';
import type { Served } from './served.js';

const SAMPLE_MS = 500;

/** The most resident memory that the process had while `work` ran. */
export async function peakMemoryMb(served: Served, work: Promise<unknown>): Promise<number> {
  const finished = work.then(() => true);
  let peakMb = 0;
  do peakMb = Math.max(peakMb, await served.memoryMb());
  while (!(await Promise.race([finished, sleep(SAMPLE_MS, false)])));
  return peakMb;
}
