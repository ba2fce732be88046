import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { type Observable, ReplaySubject, type Subscription } from 'rxjs';
import { ModelAssembler, type ModelFile, modelMessages } from '#messages';
import { Transport } from '#transport';
import { Log } from './log.js';

/** The compacted topic on which the archive hands the active model to the scorers. */
@Injectable()
export class ModelTopic implements OnApplicationShutdown {
  private assembler = this.newAssembler();
  private readonly assembled = new ReplaySubject<ModelFile>(1);
  private readonly announcements = new ReplaySubject<string | undefined>(1);
  private caughtUp: Promise<void> | undefined;
  private following: Subscription | undefined;

  /** The latest whole model on the topic, then each one that replaces it. */
  readonly models: Observable<ModelFile> = this.assembled.asObservable();

  /**
   * The id of the model on the topic, or undefined if it has none. It comes once the topic has been
   * read to its end, again after the topic was emptied, and with each change.
   */
  readonly announced: Observable<string | undefined> = this.announcements.asObservable();

  constructor(
    private readonly transport: Transport,
    private readonly log: Log,
  ) {}

  /** Starts to follow the topic, and resolves when all that was on it has been read. */
  catchUp(): Promise<void> {
    return (this.caughtUp ??= new Promise((resolve) => this.follow(resolve)));
  }

  async publish(file: ModelFile): Promise<void> {
    await this.catchUp();
    await this.transport.publish(modelMessages(file, this.assembler.partKeys));
  }

  onApplicationShutdown(): void {
    this.following?.unsubscribe();
  }

  private follow(onceCaughtUp: () => void): void {
    let id: string | undefined;
    let isCaughtUp = false;
    const onCaughtUp = (): void => {
      isCaughtUp = true;
      this.announcements.next(id);
      onceCaughtUp();
    };
    const onReset = (): void => {
      [id, isCaughtUp] = [undefined, false];
      this.assembler = this.newAssembler();
    };
    this.following = this.transport
      .follow('models', { onCaughtUp, onReset })
      .subscribe((message) => {
        const file = this.assembler.add(message);
        if (!file) return;
        id = file.id;
        this.assembled.next(file);
        if (isCaughtUp) this.announcements.next(id);
      });
  }

  private newAssembler(): ModelAssembler {
    return new ModelAssembler((error) =>
      this.log.warn(`ignored a message on the models topic: ${error.message}`),
    );
  }
}
