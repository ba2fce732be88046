import {
  ConflictException,
  Injectable,
  NotFoundException,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
  type OnModuleInit,
} from '@nestjs/common';
import { concatMap, filter, type Observable, skip, Subject, takeUntil } from 'rxjs';
import {
  decodeModel,
  Detector,
  encodeModel,
  loadModel,
  type Model,
  summariseModel,
} from '#detector';
import { History } from '#history';
import { Connection, Log, Metrics, ModelTopic, Retries, Settings, Shutdown } from '#service';

const PINNED_KEY = 'model.pinned';
const GIVEN_KEY = 'model.given';
const FOLLOWED_KEY = 'model.followedByHistory';

/** Which model is live. The history decides, and the models topic repeats it for the scorers. */
@Injectable()
export class ActiveModel implements OnModuleInit, OnApplicationBootstrap, OnModuleDestroy {
  model!: Model;
  threshold!: number;
  /** Set by a rollback, which scheduled refreshes must not undo. */
  pinned = false;
  /** Whether the sources of other filter banks are to be described again with this model. */
  isFollowedByHistory = false;
  liveSinceMs = Date.now();
  private readonly endings = new Subject<void>();
  /** Emits after each change that went through `inTurn`. */
  readonly changed: Observable<void> = this.endings.asObservable();
  private change: Promise<unknown> | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly history: History,
    private readonly connection: Connection,
    private readonly topic: ModelTopic,
    private readonly retries: Retries,
    private readonly shutdown: Shutdown,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {}

  async onModuleInit(): Promise<void> {
    const { state, models } = this.history;
    this.pinned = (await state.get<boolean>(PINNED_KEY)) ?? false;
    this.isFollowedByHistory = (await state.get<boolean>(FOLLOWED_KEY)) ?? false;
    const lastGiven = await state.get<string | null>(GIVEN_KEY);
    const stored = await models.active();
    const given = await loadModel(this.settings.model);
    if (stored && !(await this.replacesStored(given, stored.bank, lastGiven))) {
      this.use(await this.load(stored.id));
    } else {
      if (given.bankId !== stored?.bank) await this.setFollowedByHistory(false);
      await this.add(given, { reason: 'given at start' });
      await models.markActive(given.id);
      await this.setPinned(false);
      this.use(given);
    }
    await state.set(GIVEN_KEY, this.settings.model === undefined ? (lastGiven ?? null) : given.id);
  }

  async onApplicationBootstrap(): Promise<void> {
    // Without a model on the topic, a scorer that starts would fall back on its own. The first
    // announcement is of the topic as it was before this start.
    this.topic.announced
      .pipe(
        skip(1),
        filter((id) => id === undefined),
        concatMap(() => this.republish()),
        takeUntil(this.shutdown.begun),
      )
      .subscribe();
    await this.connection.whenOpen('model', () => this.publish());
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.allSettled([this.change]);
  }

  /** Runs a change of the model when the changes before it have ended. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const change = Promise.allSettled([this.change])
      .then(work)
      .finally(() => this.endings.next());
    this.change = change;
    return change;
  }

  async add(
    model: Model,
    verdict: { reason: string; checks?: Record<string, number>; heldBack?: boolean },
  ): Promise<void> {
    const { id, bankId, recipe, references, createdAt } = summariseModel(model);
    const row = { id, bank: bankId, recipe, referenceCount: references, createdAt };
    await this.history.models.add({ ...row, file: encodeModel(model), ...verdict });
  }

  async activate(id: string, { pinned }: { pinned: boolean }): Promise<void> {
    const model = await this.load(id);
    await this.setPinned(pinned);
    if (model.bankId !== this.model.bankId) await this.setFollowedByHistory(true);
    await this.history.models.markActive(id);
    this.use(model);
    await this.retries.persist('model', () => this.publish(), this.shutdown.signal);
  }

  async setPinned(pinned: boolean): Promise<void> {
    await this.history.state.set(PINNED_KEY, pinned);
    this.pinned = pinned;
  }

  async setFollowedByHistory(isFollowed: boolean): Promise<void> {
    await this.history.state.set(FOLLOWED_KEY, isFollowed);
    this.isFollowedByHistory = isFollowed;
  }

  /** A restart with the same --model must not undo the refreshes, retraining or rollback since. */
  private async replacesStored(
    given: Model,
    storedBank: string,
    lastGiven: string | null | undefined,
  ): Promise<boolean> {
    if (this.settings.model === undefined) return false;
    if (!(await this.history.models.list()).some(({ id }) => id === given.id)) return true;
    // 0.1.0 kept no record of the flag, so there a pin has the benefit of the doubt.
    const isSameFlag = lastGiven === undefined ? this.pinned : lastGiven === given.id;
    return !isSameFlag && given.bankId !== storedBank;
  }

  private async load(id: string): Promise<Model> {
    const file = await this.history.models.file(id);
    if (file) return decodeModel(file);
    const isKnown = (await this.history.models.list()).some((row) => row.id === id);
    throw isKnown
      ? new ConflictException(`The file of model ${id} is no longer kept`)
      : new NotFoundException(`No model ${id}: see \`oddlobe model list\``);
  }

  private use(model: Model): void {
    this.model = model;
    this.liveSinceMs = Date.now();
    this.threshold = new Detector(model, { alertRate: this.settings.alertRate }).threshold;
    this.metrics.watchModel(new Date(model.createdAt));
    this.log.info({ model: model.id, pinned: this.pinned }, 'active model');
  }

  private async republish(): Promise<void> {
    this.log.warn(
      { model: this.model.id },
      'the models topic was emptied: publishing the model again',
    );
    // It gives up only when the service stops.
    await this.retries
      .persist('model', () => this.publish(), this.shutdown.signal)
      .catch(() => undefined);
  }

  private publish(): Promise<void> {
    return this.topic.publish({ id: this.model.id, bytes: encodeModel(this.model) });
  }
}
