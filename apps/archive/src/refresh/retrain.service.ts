import {
  ConflictException,
  Injectable,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { messageOf } from '#common';
import type { RecipeName, RefreshOutcome } from '#detector';
import { History } from '#history';
import { Health, Log, Settings, Shutdown } from '#service';
import { ActiveModel } from './active-model.js';
import { inThread } from './threads.js';
import { LateAlerts } from './late-alerts.js';
import type { RefreshResult } from './refresh.service.js';
import type { RetrainTask } from './retrain.worker.js';

const RETRAINING_KEY = 'model.retraining';
/** Their images are all in memory at once. The next refresh adds references from many more. */
const SAMPLE = { count: 4000, labelledCount: 1000 };
/** If training itself is what ends the archive, as by filling its memory, it must not go on. */
const MOST_CRASHES = 3;

export interface RetrainRequest {
  readonly recipe: RecipeName;
  readonly sendAlerts: boolean;
}

export interface Retraining extends RetrainRequest {
  readonly startedAt: string;
  /** Null while the bank is being learnt. */
  readonly result: RefreshResult | null;
}

interface Job extends Retraining {
  /** Of the history when it was asked for, so that every attempt learns from the same sources. */
  readonly lastSeq: number;
  readonly crashes: number;
}

/** Learns a new filter bank from the history. The request is stored, so a restart takes it up. */
@Injectable()
export class RetrainService implements OnApplicationBootstrap, OnModuleDestroy {
  private job: Job | undefined;
  private running: Promise<void> | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly history: History,
    private readonly active: ActiveModel,
    private readonly lateAlerts: LateAlerts,
    private readonly health: Health,
    private readonly shutdown: Shutdown,
    private readonly log: Log,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    this.job = await this.history.state.get<Job>(RETRAINING_KEY);
    if (this.job && !this.job.result) this.running = this.run(this.job);
  }

  async onModuleDestroy(): Promise<void> {
    await this.running;
  }

  /** The one under way, or else the last. */
  get latest(): Retraining | undefined {
    if (!this.job) return undefined;
    const { crashes, lastSeq, ...retraining } = this.job;
    return retraining;
  }

  /** Resolves once the request is durable. */
  async start(request: RetrainRequest): Promise<Retraining> {
    this.health.assertReady();
    const previous = this.job;
    if (previous && !previous.result) {
      throw new ConflictException(`Retraining has been under way since ${previous.startedAt}`);
    }
    const retraining = { ...request, startedAt: new Date().toISOString(), result: null };
    const job = (this.job = { ...retraining, lastSeq: this.history.sources.lastSeq(), crashes: 0 });
    try {
      await this.history.state.set(RETRAINING_KEY, job);
    } catch (error) {
      this.job = previous;
      throw error;
    }
    this.running = this.run(job);
    return retraining;
  }

  private async run(job: Job): Promise<void> {
    const result = await this.attempt(job).catch((error: unknown) =>
      this.shutdown.signal.aborted ? null : refusal(`retraining failed: ${messageOf(error)}`),
    );
    if (result?.accepted) this.log.info(result, 'retrained the model');
    else if (result) this.log.warn(result, 'held a retrained model back');
    await this.history.state
      .set(RETRAINING_KEY, { ...job, result })
      .catch((err: unknown) => this.log.error({ err }, 'cannot record the end of retraining'));
    this.job = { ...job, result };
  }

  private async attempt(job: Job): Promise<RefreshResult> {
    if (job.crashes >= MOST_CRASHES) {
      return refusal(`the archive was killed ${job.crashes} times while it was retraining`);
    }
    // This stands only if `run` never comes to its end.
    await this.history.state.set(RETRAINING_KEY, { ...job, crashes: job.crashes + 1 });
    const before = this.active.model.id;
    const { candidate, accepted, reason, checks } = await this.train(job);
    if (!candidate) return refusal(reason);

    return this.active.inTurn(async () => {
      const isRolledBack = this.active.pinned && this.active.model.id !== before;
      const verdict =
        accepted && isRolledBack
          ? { accepted: false, reason: 'the model was rolled back during retraining' }
          : { accepted, reason };
      await this.active.add(candidate, {
        reason: verdict.reason,
        checks,
        heldBack: !verdict.accepted,
      });
      if (verdict.accepted) {
        await this.lateAlerts.askFor(job.sendAlerts ? candidate.bankId : null);
        await this.active.activate(candidate.id, { pinned: false });
      }
      return { ...verdict, model: candidate.id };
    });
  }

  private async train({ recipe, lastSeq }: Job): Promise<RefreshOutcome> {
    const { alertRate, refreshWindow: recentWindow } = this.settings;
    const sources = await this.history.learning.trainingSample({
      ...SAMPLE,
      recentWindow,
      lastSeq,
    });
    this.log.info({ recipe, sources: sources.length }, 'learning a new filter bank');
    const task: RetrainTask = { sources, recipe, seed: lastSeq, alertRate };
    return inThread('refresh/retrain.worker.js', task, this.shutdown.signal);
  }
}

const refusal = (reason: string): RefreshResult => ({ accepted: false, reason, model: null });
