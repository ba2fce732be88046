import { EMPTY, firstValueFrom, interval, range, Subject, take, throwError, toArray } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { mergeBatches } from './merge-batches.js';

const echo = (batch: number[]) => Promise.resolve(batch);

function heldWork() {
  const calls: { batch: number[]; finish: () => void }[] = [];
  const work = (batch: number[]) =>
    new Promise<number[]>((resolve) => calls.push({ batch, finish: () => resolve(batch) }));
  return { calls, work };
}

describe('mergeBatches', () => {
  it('cuts a burst into batches in order', async () => {
    const batches = range(0, 5).pipe(mergeBatches(echo, { maxSize: 2 }), toArray());
    expect(await firstValueFrom(batches)).toEqual([[0, 1], [2, 3], [4]]);
  });

  it('starts a lone value, and gathers those that arrive meanwhile', async () => {
    const { calls, work } = heldWork();
    const source = new Subject<number>();
    source.pipe(mergeBatches(work, { maxSize: 10 })).subscribe();
    source.next(1);
    await vi.waitFor(() => expect(calls).toHaveLength(1));
    source.next(2);
    source.next(3);
    calls[0].finish();
    await vi.waitFor(() => expect(calls.map((call) => call.batch)).toEqual([[1], [2, 3]]));
  });

  it('shares a burst among the free slots', () => {
    const { calls, work } = heldWork();
    range(0, 6)
      .pipe(mergeBatches(work, { maxSize: 10, concurrency: 2 }))
      .subscribe();
    expect(calls.map((call) => call.batch.length)).toEqual([3, 3]);
  });

  it('completes on an empty source and keeps up with an endless one', async () => {
    const batching = mergeBatches(echo, { maxSize: 1 });
    expect(await firstValueFrom(EMPTY.pipe(batching, toArray()))).toEqual([]);
    expect(await firstValueFrom(interval(1).pipe(batching, take(2), toArray()))).toEqual([
      [0],
      [1],
    ]);
  });

  it('passes on an error of the source or of the work', async () => {
    const broken = throwError(() => new Error('source')).pipe(mergeBatches(echo, { maxSize: 1 }));
    await expect(firstValueFrom(broken)).rejects.toThrow('source');
    const failing = mergeBatches(() => Promise.reject(new Error('work')), { maxSize: 1 });
    await expect(firstValueFrom(range(0, 3).pipe(failing))).rejects.toThrow('work');
  });

  it('starts nothing once unsubscribed', async () => {
    const { calls, work } = heldWork();
    range(0, 3)
      .pipe(mergeBatches(work, { maxSize: 1 }))
      .subscribe()
      .unsubscribe();
    calls[0].finish();
    await new Promise(setImmediate);
    expect(calls).toHaveLength(1);
  });
});
