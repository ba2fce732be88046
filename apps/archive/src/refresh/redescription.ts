import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import type { Piscina } from 'piscina';
import { exhaustMap, mergeWith, takeUntil } from 'rxjs';
import { messageOf } from '#common';
import type { Model } from '#detector';
import { History, type KeptSource } from '#history';
import { Health, Log, Schedule, Settings, Shutdown } from '#service';
import type { Redescribing } from '../status/status.js';
import { ActiveModel } from './active-model.js';
import { withThreads } from './threads.js';
import { LateAlerts } from './late-alerts.js';
import type { Redescribed, RedescriberData } from './redescribe.worker.js';

/** Large enough to spread the cost of a commit, and small enough not to hold arriving sources up. */
const BATCH_SIZE = 256;
/** Linux then gives a thread a tenth of what it gives a busy scorer, so the work never starves. */
const NICE_INCREMENT = 10;
const CHECK_EVERY_SECONDS = 1;
/** While sources of other banks are left as they are, a count has to read the whole history. */
const RECOUNT_MS = 60_000;
/** The key under which the archive remembers how far the catalogues have been matched. */
const MATCHED_KEY = 'known.matched';

type Threads = Piscina<KeptSource[], Redescribed[]>;

/** How the history stands against one bank. */
interface Standing {
  readonly bank: string;
  /** No source up to here is of another bank. */
  clearSeq: number;
  /** Sources of other banks. Undefined until they have been counted. */
  waiting?: number;
  countedMs: number;
}

/**
 * Describes and scores again, with the live model, the sources that another bank has described.
 * Each row names its bank, so the rows themselves say where to go on after a restart.
 */
@Injectable()
export class Redescription implements OnApplicationBootstrap, OnModuleDestroy {
  private lastStanding: Standing | undefined;
  private problem: string | null = null;
  private watching: Promise<void> | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly history: History,
    private readonly active: ActiveModel,
    private readonly lateAlerts: LateAlerts,
    private readonly health: Health,
    private readonly schedule: Schedule,
    private readonly shutdown: Shutdown,
    private readonly log: Log,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    await this.count(this.standing);
    if (this.offer) this.log.warn(this.offer);
    // It never ends, since a scorer that lags can still deliver sources of the old bank.
    this.watching = this.schedule
      .every(CHECK_EVERY_SECONDS)
      .pipe(
        mergeWith(this.active.changed),
        takeUntil(this.shutdown.begun),
        exhaustMap(() => this.catchUp().catch((error: unknown) => this.report(error))),
      )
      .forEach(() => undefined);
  }

  async onModuleDestroy(): Promise<void> {
    await this.watching;
  }

  /** Null when there is nothing to do, or nobody has asked for it. */
  get progress(): Redescribing | null {
    const total = this.history.sources.count();
    const { bank, waiting = total } = this.standing;
    if (waiting === 0 || !this.active.isFollowedByHistory) return null;
    return { bank, done: Math.max(0, total - waiting), total, problem: this.problem };
  }

  /** Sources of other banks that stay so until someone asks. */
  get unaskedCount(): number {
    return this.active.isFollowedByHistory ? 0 : (this.standing.waiting ?? 0);
  }

  get offer(): string | undefined {
    if (this.unaskedCount === 0) return undefined;
    return `${this.unaskedCount} sources were described by another filter bank than the live model's. \`oddlobe model redescribe\` describes them again.`;
  }

  async start({ sendAlerts }: { sendAlerts: boolean }): Promise<void> {
    await this.lateAlerts.askFor(sendAlerts ? this.active.model.bankId : null);
    await this.active.setFollowedByHistory(true);
  }

  private get standing(): Standing {
    const bank = this.active.model.bankId;
    if (this.lastStanding?.bank !== bank) this.lastStanding = { bank, clearSeq: 0, countedMs: 0 };
    return this.lastStanding;
  }

  /** Gives the last `seq` that the count covers. */
  private async count(standing: Standing): Promise<number> {
    const lastSeq = this.history.sources.lastSeq();
    standing.waiting =
      lastSeq === standing.clearSeq
        ? 0
        : await this.history.learning.countOfOtherBanks(standing.bank, standing.clearSeq);
    standing.countedMs = Date.now();
    if (standing.waiting === 0) standing.clearSeq = lastSeq;
    return lastSeq;
  }

  private async catchUp(): Promise<void> {
    const { standing } = this;
    const { model } = this.active;
    if (this.unaskedCount > 0 && Date.now() - standing.countedMs < RECOUNT_MS) return;
    const lastSeq = await this.count(standing);
    const { waiting: sources = 0 } = standing;
    if (sources === 0 || !this.active.isFollowedByHistory || this.health.problems.length > 0)
      return;

    this.log.info({ model: model.id, sources }, 'describing the history again');
    await this.describeAll(model, standing, lastSeq);
    this.problem = null;
    if (this.isOvertaken(standing)) return;
    // How far a catalogue's row may lie from a source depends on the source's size.
    if (standing.clearSeq === 0) await this.history.state.set(MATCHED_KEY, null);
    await this.history.publishRevisions();
    await this.count(standing);
    this.log.info({ model: model.id, sources }, 'described the history again');
  }

  private describeAll(model: Model, standing: Standing, lastSeq: number): Promise<void> {
    const { bank, clearSeq: afterSeq, waiting = 0 } = standing;
    const batches = this.history.learning.ofOtherBanks(bank, {
      afterSeq,
      lastSeq,
      batchSize: BATCH_SIZE,
    });
    const describeInTurn = async (threads: Threads): Promise<void> => {
      for await (const seqs of batches) {
        if (this.isOvertaken(standing)) return;
        await this.describe(seqs, threads);
        // The last one stays open until the new rows are published.
        standing.waiting = Math.max(1, (standing.waiting ?? 0) - seqs.length);
      }
    };
    const count = Math.min(this.settings.workers, Math.ceil(waiting / BATCH_SIZE));
    const workerData: RedescriberData = { model, alertRate: this.settings.alertRate };
    const worker = 'refresh/redescribe.worker.js';
    return withThreads(
      { worker, count, workerData, niceIncrement: NICE_INCREMENT },
      async (threads: Threads) => {
        // Twice the threads, so that each has a batch while another is read or written.
        const turns = Array.from({ length: 2 * count }, () => describeInTurn(threads));
        await Promise.allSettled(turns);
        await Promise.all(turns);
      },
    );
  }

  private async describe(seqs: number[], threads: Threads): Promise<void> {
    const sources = await this.history.learning.kept(seqs);
    const results = await threads.run(sources, { signal: this.shutdown.signal });
    await this.history.revisions.update(await this.lateAlerts.send(sources, results));
  }

  private isOvertaken(standing: Standing): boolean {
    return this.shutdown.signal.aborted || standing !== this.standing;
  }

  private report(error: unknown): void {
    if (this.shutdown.signal.aborted || this.problem === messageOf(error)) return;
    this.problem = messageOf(error);
    this.log.error({ err: error }, 'cannot describe the history again');
  }
}
