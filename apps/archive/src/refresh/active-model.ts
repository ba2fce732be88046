import {
  ConflictException,
  Injectable,
  NotFoundException,
  type OnApplicationBootstrap,
  type OnModuleInit,
} from '@nestjs/common';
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

/** Which model is live. The history decides, and the models topic repeats it for the scorers. */
@Injectable()
export class ActiveModel implements OnModuleInit, OnApplicationBootstrap {
  model!: Model;
  threshold!: number;
  /** Set by a rollback, which scheduled refreshes must not undo. */
  pinned = false;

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
    this.pinned = (await this.history.state.get<boolean>(PINNED_KEY)) ?? false;
    const stored = await this.history.models.active();
    const given = await loadModel(this.settings.model);
    if (stored && !(await this.replacesStored(given, stored.bank))) {
      return this.use(await this.load(stored.id));
    }
    await this.add(given, { reason: 'given at start' });
    await this.history.models.markActive(given.id);
    await this.setPinned(false);
    this.use(given);
  }

  async onApplicationBootstrap(): Promise<void> {
    await this.connection.whenOpen('model', () => this.publish());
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
    await this.history.models.markActive(id);
    this.use(model);
    await this.retries.persist('model', () => this.publish(), this.shutdown.signal);
  }

  async setPinned(pinned: boolean): Promise<void> {
    await this.history.state.set(PINNED_KEY, pinned);
    this.pinned = pinned;
  }

  /** A restart with the same --model must not throw away the refreshes made since. */
  private async replacesStored(given: Model, storedBank: string): Promise<boolean> {
    if (this.settings.model === undefined) return false;
    const known = await this.history.models.list();
    return given.bankId !== storedBank || !known.some(({ id }) => id === given.id);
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
    this.threshold = new Detector(model, { alertRate: this.settings.alertRate }).threshold;
    this.metrics.watchModel(new Date(model.createdAt));
    this.log.info({ model: model.id, pinned: this.pinned }, 'active model');
  }

  private publish(): Promise<void> {
    return this.topic.publish({ id: this.model.id, bytes: encodeModel(this.model) });
  }
}
