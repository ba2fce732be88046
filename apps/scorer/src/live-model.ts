import { Injectable, type OnModuleInit } from '@nestjs/common';
import { messageOf } from '#common';
import { decodeModel, encodeModel, loadModel, type Model } from '#detector';
import type { ModelFile } from '#messages';
import { Log, Metrics, ModelTopic, Settings } from '#service';
import type { SharedModel } from './worker/task.js';

/** The model for the next task: the one on the models topic, or a local file until there is one. */
@Injectable()
export class LiveModel implements OnModuleInit {
  current!: SharedModel;

  constructor(
    private readonly settings: Settings,
    private readonly topic: ModelTopic,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {}

  async onModuleInit(): Promise<void> {
    const model = await loadModel(this.settings.model);
    this.use(model, encodeModel(model));
  }

  /** Resolves once the model that is active now is in use. */
  async follow(): Promise<void> {
    await this.topic.catchUp();
    this.topic.models.subscribe((file) => this.swap(file));
    this.log.info({ model: this.current.id }, 'scoring');
  }

  private swap({ id, bytes }: ModelFile): void {
    if (id === this.current.id) return;
    try {
      this.use(decodeModel(bytes), bytes);
      this.log.info({ model: id }, 'switched to the published model');
    } catch (error) {
      this.log.error({ model: id }, `kept the current model: ${messageOf(error)}`);
    }
  }

  private use({ id, createdAt }: Model, file: Uint8Array): void {
    const bytes = new Uint8Array(new SharedArrayBuffer(file.length));
    bytes.set(file);
    this.current = { id, bytes };
    this.metrics.watchModel(new Date(createdAt));
  }
}
