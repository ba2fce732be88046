import { Injectable, type OnModuleInit } from '@nestjs/common';
import { History } from '#history';
import { Log, Settings } from '#service';
import type { Bookmark, ConsumeOptions, Gap, Received } from '#transport';
import type { Loss } from '../status/status.js';

const BOOKMARKS_KEY = 'ingest.bookmarks';
const LOSSES_KEY = 'ingest.losses';
const LOSSES_KEPT = 100;

/**
 * The archive's place in Kafka, which is committed with the rows. The group's offsets would not
 * do: they stay where they are when an older copy of the data folder is restored.
 */
@Injectable()
export class Bookmarks implements OnModuleInit {
  /** Messages that the broker no longer had when the archive came to read them, newest last. */
  losses: Loss[] = [];
  private readonly byPartition = new Map<string, Bookmark>();

  constructor(
    private readonly settings: Settings,
    private readonly history: History,
    private readonly log: Log,
  ) {}

  async onModuleInit(): Promise<void> {
    this.mark(await this.stored());
    this.losses = (await this.history.state.get<Loss[]>(LOSSES_KEY)) ?? [];
  }

  options(): Pick<ConsumeOptions, 'bookmarks' | 'onGap'> {
    return { bookmarks: () => this.stored(), onGap: (gap) => this.noteLoss(gap) };
  }

  /** What to commit with these messages. The queues of an embedded monitor have no places. */
  stateAfter(messages: readonly Received[]): Record<string, object> {
    if (!this.settings.brokers) return {};
    this.mark(messages);
    return { [BOOKMARKS_KEY]: [...this.byPartition.values()] };
  }

  private async stored(): Promise<Bookmark[]> {
    return (await this.history.state.get<Bookmark[]>(BOOKMARKS_KEY)) ?? [];
  }

  private mark(places: readonly Bookmark[]): void {
    for (const { topic, partition, offset, timestampMs } of places) {
      this.byPartition.set(`${topic}/${partition}`, { topic, partition, offset, timestampMs });
    }
  }

  private noteLoss(gap: Gap): void {
    // A gap is reported again until a message beyond it has been stored.
    if (this.losses.some(({ description }) => description === gap.description)) return;
    const loss = { ...gap, noticedAt: new Date().toISOString() };
    this.losses = [...this.losses, loss].slice(-LOSSES_KEPT);
    this.history.state
      .set(LOSSES_KEY, this.losses)
      .catch((err: unknown) => this.log.error({ err }, 'cannot record lost messages'));
  }
}
