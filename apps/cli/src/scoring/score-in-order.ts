import type { Piscina } from 'piscina';
import type { Input } from '../inputs/input.js';
import { RowScorer, type ScoreRow, type ScoringSettings } from './row-scorer.js';

/** Enough work to make the hand-off to a thread cheap, and little enough to keep memory small. */
const BATCH_LENGTH = 32;
const BATCH_BYTES = 4 * 2 ** 20;
/** A worker has its next batch at hand, and a slow batch does not idle the others at once. */
const TASKS_PER_WORKER = 2;
const BATCHES_PER_WORKER = 4;

/** Scores batches side by side, and yields their rows in the order of the inputs. */
export async function* scoreInOrder(
  inputs: AsyncIterable<Input>,
  settings: ScoringSettings,
  workers: number,
): AsyncGenerator<ScoreRow[]> {
  const pending: Promise<ScoreRow[]>[] = [];
  let pool: Piscina<Input[], ScoreRow[]> | undefined;
  let scorer: RowScorer | undefined;
  try {
    for await (const { batch, isLast } of inBatches(inputs)) {
      // Starting threads takes longer than scoring a single batch.
      if (workers === 1 || (isLast && !pool)) {
        scorer ??= new RowScorer(settings);
        yield await scorer.score(batch);
        continue;
      }
      pool ??= await startPool(settings, workers);
      const rows = pool.run(batch);
      // A failure is thrown when its turn comes, and must not count as unhandled until then.
      rows.catch(() => {});
      if (pending.push(rows) >= BATCHES_PER_WORKER * workers) yield* pending.splice(0, 1);
    }
    yield* pending;
  } finally {
    await pool?.destroy();
  }
}

async function* inBatches(
  inputs: AsyncIterable<Input>,
): AsyncGenerator<{ batch: Input[]; isLast: boolean }> {
  let batch: Input[] = [];
  let bytes = 0;
  for await (const input of inputs) {
    if (batch.length >= BATCH_LENGTH || bytes >= BATCH_BYTES) {
      yield { batch, isLast: false };
      [batch, bytes] = [[], 0];
    }
    batch.push(input);
    if ('image' in input) bytes += input.image.length;
  }
  yield { batch, isLast: true };
}

async function startPool(
  workerData: ScoringSettings,
  workers: number,
): Promise<Piscina<Input[], ScoreRow[]>> {
  const { Piscina } = await import('piscina');
  return new Piscina({
    filename: new URL('./worker.js', import.meta.url).href,
    minThreads: 1,
    idleTimeout: Infinity,
    maxThreads: workers,
    concurrentTasksPerWorker: TASKS_PER_WORKER,
    workerData,
  });
}
