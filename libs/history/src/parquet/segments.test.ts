import fc from 'fast-check';
import { expect, it } from 'vitest';
import { lastSeqOf, nameOf, parseSegments, SEALED_ROWS, segmentsToMerge } from './segments.js';
import type { Segment } from './segments.js';

/** Publishes batches of these sizes, compacting after each. */
function publish(sizes: number[]) {
  let segments: Segment[] = [];
  let [mostFiles, rewritten] = [0, 0];
  for (const size of sizes) {
    segments.push({ first: lastSeqOf(segments) + 1, last: lastSeqOf(segments) + size });
    mostFiles = Math.max(mostFiles, segments.length);
    const parts = segmentsToMerge(segments);
    if (!parts) continue;
    const merged = { first: parts[0].first, last: lastSeqOf(parts) };
    segments = [...segments.slice(0, -parts.length), merged];
    rewritten += merged.last - merged.first + 1;
  }
  return { segments, mostFiles, rewritten, rows: lastSeqOf(segments) };
}

it('keeps files few and whole, however the rows arrive', () => {
  const size = fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 5000 }));
  fc.assert(
    fc.property(fc.array(size, { minLength: 1, maxLength: 600, size: 'max' }), (sizes) => {
      const { segments, mostFiles, rows } = publish(sizes);
      expect(parseSegments(segments.map(nameOf).reverse())).toEqual(segments);
      expect(mostFiles).toBeLessThanOrEqual(32 + (4 * rows) / SEALED_ROWS);
    }),
    { seed: 1, numRuns: 50 },
  );
});

it('rewrites a row at most three times at full speed, and leaves few files after a trickle', () => {
  const fast = publish(Array(2000).fill(2400));
  expect(fast.rewritten / fast.rows).toBeLessThanOrEqual(3);
  expect(fast.mostFiles).toBeLessThan(32 + fast.rows / SEALED_ROWS);
  expect(publish(Array(50_000).fill(1)).mostFiles).toBeLessThanOrEqual(32);
});

it.each([[[]], [['2-3']], [['1-2', '4-5']], [['1-2', '2-5']], [['1-2', 'notes']]])(
  'does not take %j for a whole table',
  (stems) => expect(parseSegments(stems.map((stem) => `${stem}.parquet`))).toBeUndefined(),
);
