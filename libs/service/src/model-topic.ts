import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { type Observable, ReplaySubject, type Subscription } from 'rxjs';
import { ModelAssembler, type ModelFile, modelMessages } from '#messages';
import { Transport } from '#transport';
import { Log } from './log.js';

/** The compacted topic on which the archive hands the active model to the scorers. */
@Injectable()
export class ModelTopic implements OnApplicationShutdown {
  private readonly assembler = new ModelAssembler((error) =>
    this.log.warn(`ignored a message on the models topic: ${error.message}`),
  );
  private readonly assembled = new ReplaySubject<ModelFile>(1);
  private caughtUp: Promise<void> | undefined;
  private following: Subscription | undefined;

  /** The latest whole model on the topic, then each one that replaces it. */
  readonly models: Observable<ModelFile> = this.assembled.asObservable();

  constructor(
    private readonly transport: Transport,
    private readonly log: Log,
  ) {}

  /** Starts to follow the topic, and resolves when all that was on it has been read. */
  catchUp(): Promise<void> {
    return (this.caughtUp ??= new Promise((onCaughtUp) => {
      this.following = this.transport.follow('models', { onCaughtUp }).subscribe((message) => {
        const file = this.assembler.add(message);
        if (file) this.assembled.next(file);
      });
    }));
  }

  async publish(file: ModelFile): Promise<void> {
    await this.catchUp();
    await this.transport.publish(modelMessages(file, this.assembler.partKeys));
  }

  onApplicationShutdown(): void {
    this.following?.unsubscribe();
  }
}
