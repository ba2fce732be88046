import type { Piscina } from 'piscina';
import type { Block, Findings, SearchOptions } from '#imaging';
import type { Input } from '../inputs/input.js';
import { RowScorer, type ScoreRow, type ScoringSettings } from './row-scorer.js';

/** Enough work to make the hand-off to a thread cheap, and little enough to keep memory small. */
const BATCH_LENGTH = 64;
const BATCH_BYTES = 2 * 2 ** 20;
/** A worker has its next batch at hand, and a slow batch does not idle the others at once. */
const TASKS_PER_WORKER = 2;
const BATCHES_PER_WORKER = 4;

/** Threads that search fields and score cutouts. They start only when there is enough to do. */
export class ScoringPool {
  private pool: Promise<Piscina> | undefined;

  constructor(
    private readonly settings: ScoringSettings,
    private readonly workers: number,
  ) {}

  /** For the search of a field. One block more than there are workers is read ahead. */
  get threads(): SearchOptions['threads'] {
    if (this.workers === 1) return undefined;
    const search = (block: Block): Promise<Findings> => this.run('searchBlock', block);
    return { count: this.workers + 1, search };
  }

  /** Scores batches side by side, and yields their rows in the order of the inputs. */
  async *scoreInOrder(inputs: AsyncIterable<Input>): AsyncGenerator<ScoreRow[]> {
    const { settings, workers } = this;
    const pending: Promise<ScoreRow[]>[] = [];
    let scorer: RowScorer | undefined;
    for await (const { batch, isLast } of inBatches(inputs)) {
      // Starting threads takes longer than scoring a single batch.
      if (workers === 1 || (isLast && !this.pool)) {
        scorer ??= new RowScorer(settings);
        yield await scorer.score(batch);
        continue;
      }
      const rows = this.run<ScoreRow[]>('score', batch.map(withoutCards));
      // A failure is thrown when its turn comes, and must not count as unhandled until then.
      rows.catch(() => {});
      if (pending.push(rows) >= BATCHES_PER_WORKER * workers) yield* pending.splice(0, 1);
    }
    yield* pending;
  }

  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }

  /** `name` is one of worker.ts's exports. */
  private async run<Result>(name: string, task: unknown): Promise<Result> {
    const pool = await (this.pool ??= this.start());
    return (await pool.run(task, { name })) as Result;
  }

  private async start(): Promise<Piscina> {
    const { Piscina } = await import('piscina');
    return new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      name: 'score',
      minThreads: 1,
      idleTimeout: Infinity,
      maxThreads: this.workers,
      concurrentTasksPerWorker: TASKS_PER_WORKER,
      workerData: this.settings,
    });
  }
}

/** Scoring has no use for a header, which costs more to pass to a thread than the pixels do. */
const withoutCards = (input: Input): Input =>
  'pixels' in input ? { ...input, pixels: { ...input.pixels, cards: undefined } } : input;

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
