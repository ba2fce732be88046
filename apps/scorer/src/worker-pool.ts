import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Piscina } from 'piscina';
import { messageOf, packageFile } from '#common';
import { KnownSources } from '#imaging';
import { type Fault, type InputMap, MessageDecoder, rejectOf } from '#messages';
import { Log, Metrics, Retries, Settings } from '#service';
import type { Received } from '#transport';
import { LiveModel } from './live-model.js';
import { type Outcome, rejected } from './outcome.js';
import { pack, type Task, type TaskResult, type WorkerSettings } from './worker/task.js';

export const INPUT_MAP = Symbol('the contents of --input-map');

/** Scores messages in worker threads, and outlives a message that kills or hangs one. */
@Injectable()
export class WorkerPool implements OnApplicationShutdown {
  private readonly threads: Piscina<Task, TaskResult>;
  private readonly decoder: MessageDecoder;

  constructor(
    private readonly settings: Settings,
    private readonly model: LiveModel,
    private readonly retries: Retries,
    private readonly metrics: Metrics,
    private readonly log: Log,
    known: KnownSources,
    @Inject(INPUT_MAP) inputMap: InputMap | undefined,
  ) {
    const { workers, alertRate, beam: beamArcsec, registryUrl, writerSchemas } = settings;
    const decoding = { registryUrl, writerSchemaFiles: writerSchemas, inputMap };
    this.decoder = new MessageDecoder(decoding);
    this.threads = new Piscina<Task, TaskResult>({
      filename: packageFile('dist/apps/scorer/src/worker/worker.js'),
      workerData: { alertRate, beamArcsec, decoding, known: known.shared } satisfies WorkerSettings,
      minThreads: workers,
      maxThreads: workers,
      // Waiting on atomics would freeze an idle worker's event loop, and its finalisers with it.
      atomics: 'disabled',
    });
    this.threads.on('error', (err: unknown) => log.error({ err }, 'an idle worker died'));
  }

  /** Workers that cannot run at all must stop the start, or every cutout would take the blame. */
  async warmUp(): Promise<void> {
    const task = { model: this.model.current, parcels: [] };
    await Promise.all(Array.from({ length: this.settings.workers }, () => this.threads.run(task)));
  }

  /** Never rejects. When a worker fails, each message gets one more try, alone, to find the culprit. */
  async score(messages: Received[]): Promise<Outcome[]> {
    const together = await this.attempt(messages);
    if (Array.isArray(together)) return together;

    const outcomes: Outcome[] = [];
    for (const message of messages) {
      const alone = await this.attempt([message]);
      outcomes.push(Array.isArray(alone) ? alone[0] : await this.giveUp(message, alone));
    }
    return outcomes;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.threads.destroy();
  }

  private attempt(messages: Received[]): Promise<Outcome[] | Fault> {
    return this.retries.persist('schema registry', async () => {
      const result = await this.run(messages);
      if ('outage' in result) throw new Error(result.outage);
      return 'outcomes' in result ? result.outcomes : result;
    });
  }

  private async run(messages: Received[]): Promise<TaskResult | Fault> {
    const { cutoutTimeout } = this.settings;
    const parcels = messages.map(pack);
    const transferList = parcels.flatMap(({ value }) => (value ? [value.buffer] : []));
    // Aborting a task ends its thread, and the pool starts another.
    const watchdog = new AbortController();
    const timer = setTimeout(() => watchdog.abort(), 1000 * cutoutTimeout);
    try {
      const task = { model: this.model.current, parcels };
      return await this.threads.run(task, { transferList, signal: watchdog.signal });
    } catch (error) {
      const fault = watchdog.signal.aborted
        ? { cause: 'worker-timeout', reason: `scoring took more than ${cutoutTimeout} s` }
        : { cause: 'worker-crash', reason: `scoring failed: ${messageOf(error)}` };
      this.metrics.workerFailures.inc({ cause: fault.cause });
      this.log.error({ cause: fault.cause, err: error }, fault.reason);
      // On a busy host a new worker starts slowly, and the next cutout must not be blamed for it.
      await this.warmUp().catch(() => undefined);
      return fault;
    } finally {
      clearTimeout(timer);
    }
  }

  private async giveUp(message: Received, fault: Fault): Promise<Outcome> {
    const cutout = await this.decoder.cutout(message).catch(() => undefined);
    return rejected(rejectOf(message, fault, cutout));
  }
}
