import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { type Backoff, backoffMs, messageOf } from '#common';
import { Health } from './health.js';

const BACKOFF: Backoff = { firstMs: 100, longestMs: 3000 };

@Injectable()
export class Retries {
  constructor(private readonly health: Health) {}

  /** Repeats work that must not be dropped. Until it goes through, `part` counts as not ready. */
  async persist<T>(part: string, work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    for (let failures = 1; ; failures++) {
      try {
        const result = await work();
        this.health.report(part, undefined);
        return result;
      } catch (error) {
        signal?.throwIfAborted();
        this.health.report(part, messageOf(error));
        await sleep(backoffMs(failures, BACKOFF), undefined, { signal });
      }
    }
  }
}
