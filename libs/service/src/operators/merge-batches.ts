import { setTimeout as sleep } from 'node:timers/promises';
import { Observable, type OperatorFunction } from 'rxjs';

export interface MergeBatchesOptions {
  readonly maxSize: number;
  /** How many batches may be at work at once. One by default, which keeps the order. */
  readonly concurrency?: number;
  /**
   * A pause after a batch, which lets the next grow when each has a fixed cost. It rises with the
   * batch's size, so a sender who waits for each answer hardly meets it.
   */
  readonly rest?: { readonly msPerValue: number; readonly maxMs: number };
}

/**
 * Hands `work` whatever has arrived while it was busy, and emits each result.
 *
 * A lone value starts at once, and batches grow only under load.
 * The queue is as long as the source makes it, so the source must bound what is in flight.
 */
export function mergeBatches<T, R>(
  work: (batch: T[]) => Promise<R>,
  { maxSize, concurrency = 1, rest }: MergeBatchesOptions,
): OperatorFunction<T, R> {
  return (source) =>
    new Observable<R>((subscriber) => {
      const waiting: T[] = [];
      let running = 0;
      let sourceEnded = false;
      let scheduled: NodeJS.Immediate | undefined;

      const run = async (batch: T[]): Promise<void> => {
        running++;
        subscriber.next(await work(batch));
        const restMs = rest ? Math.min(rest.maxMs, rest.msPerValue * (batch.length - 1)) : 0;
        if (restMs > 0 && waiting.length < maxSize) await sleep(restMs);
        running--;
        dispatch();
      };

      const dispatch = (): void => {
        while (!subscriber.closed && waiting.length > 0 && running < concurrency) {
          const fairShare = Math.ceil(waiting.length / (concurrency - running));
          run(waiting.splice(0, Math.min(fairShare, maxSize))).catch((error: unknown) =>
            subscriber.error(error),
          );
        }
        if (sourceEnded && running === 0) subscriber.complete();
      };

      return source.subscribe({
        next: (value) => {
          waiting.push(value);
          // Values that arrive in the same turn of the event loop belong together.
          scheduled ??= setImmediate(() => {
            scheduled = undefined;
            dispatch();
          });
        },
        error: (error: unknown) => subscriber.error(error),
        complete: () => {
          sourceEnded = true;
          dispatch();
        },
      });
    });
}
