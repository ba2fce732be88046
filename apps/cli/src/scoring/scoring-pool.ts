import { setImmediate } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { type Block, type Findings, searchBlock, type SearchOptions } from '#imaging';
import type { Input } from '../inputs/input.js';
import { RowScorer, type ScoreRow, type ScoringSettings } from './row-scorer.js';

/** Enough work to make the hand-off to a thread cheap, and little enough to keep memory small. */
const BATCH_LENGTH = 64;
const BATCH_BYTES = 2 * 2 ** 20;
/** A thread has work at hand while the main one is busy, and a slow batch does not idle the others at once. */
const TASKS_PER_THREAD = 3;
const BATCHES_PER_WORKER = 6;

/**
 * Searches fields and scores cutouts. The main thread is one of the workers, since every further
 * thread must compile the code again. The others start only when there is enough to do.
 */
export class ScoringPool {
  private pool: Promise<Piscina> | undefined;
  private ownScorer: RowScorer | undefined;
  private tasksOnThreads = 0;

  constructor(
    private readonly settings: ScoringSettings,
    private readonly workers: number,
  ) {}

  /** For the search of a field. One block more than there are workers is read ahead. */
  get threads(): SearchOptions['threads'] {
    if (this.workers === 1) return undefined;
    const search = (block: Block): Promise<Findings> =>
      this.tasksOnThreads < this.workers
        ? this.run('searchBlock', block)
        : this.runHere(() => searchBlock(block));
    return { count: this.workers + 1, search };
  }

  /** Scores batches side by side, and yields their rows in the order of the inputs. */
  async *scoreInOrder(inputs: AsyncIterable<Input>): AsyncGenerator<ScoreRow[]> {
    const pending: Promise<ScoreRow[]>[] = [];
    const mostPending = this.workers === 1 ? 1 : BATCHES_PER_WORKER * this.workers;
    for await (const { batch, isLast } of inBatches(inputs)) {
      // The last batch would wait behind others, or for a thread to start.
      const isForThread = !isLast && this.tasksOnThreads < TASKS_PER_THREAD * (this.workers - 1);
      const rows = isForThread ? this.run<ScoreRow[]>('score', batch) : this.scoreHere(batch);
      // A failure is thrown when its turn comes, and must not count as unhandled until then.
      const settled = rows.catch(() => {});
      if (!isForThread) await settled;
      if (pending.push(rows) >= mostPending) yield* pending.splice(0, 1);
    }
    yield* pending;
  }

  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }

  private scoreHere(batch: Input[]): Promise<ScoreRow[]> {
    return this.runHere(() => (this.ownScorer ??= new RowScorer(this.settings)).score(batch));
  }

  /** It ends with a turn of the event loop, in which the threads' answers arrive. */
  private async runHere<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    // Loading the pool takes many turns, and each would wait behind a batch.
    await this.pool;
    return setImmediate(await work());
  }

  /** `name` is one of worker.ts's exports. */
  private async run<Result>(name: string, task: unknown): Promise<Result> {
    this.tasksOnThreads++;
    try {
      const pool = await (this.pool ??= this.start());
      return (await pool.run(task, { name })) as Result;
    } finally {
      this.tasksOnThreads--;
    }
  }

  private async start(): Promise<Piscina> {
    const { Piscina } = await import('piscina');
    return new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      name: 'score',
      minThreads: 1,
      idleTimeout: Infinity,
      maxThreads: this.workers - 1,
      concurrentTasksPerWorker: TASKS_PER_THREAD,
      workerData: this.settings,
    });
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
    if ('pixels' in input) bytes += input.pixels.pixels.byteLength;
  }
  yield { batch, isLast: true };
}
