import { batch, signal } from '@preact/signals';
import type { Page, SourceRow } from '#history/shapes';

type Sources = Page<SourceRow>;

const idsOf = (rows: SourceRow[]): Set<string> => new Set(rows.map((row) => row.observationId));

function append(rows: SourceRow[], more: SourceRow[]): SourceRow[] {
  const known = idsOf(rows);
  return [...rows, ...more.filter((row) => !known.has(row.observationId))];
}

function isOutdated(shown: Sources, top: Sources): boolean {
  const sameStart = top.items.every(
    (row, at) => row.observationId === shown.items[at]?.observationId,
  );
  const isWhole = shown.next === null || top.next === null;
  return !sameStart || (isWhole && shown.items.length !== top.total);
}

/**
 * The sources of one query, loaded a page at a time. What is shown only grows at its end:
 * a newer top of the ranking waits until the caller says that the reviewer will not mind.
 */
export class SourceList {
  readonly shown = signal<Sources>();
  readonly waiting = signal<Sources>();
  readonly error = signal<unknown>();
  /** The observation id of the source under review. */
  readonly selected = signal<string>();
  /** Kept here, so that the gallery is as it was after a visit to a source's page. */
  scrollTopPx = 0;
  private loadingMore = false;

  constructor(private readonly load: (cursor?: string) => Promise<Sources>) {}

  get rows(): SourceRow[] {
    return this.shown.value?.items ?? [];
  }

  /** How many sources of the waiting top are not shown. */
  get arrivals(): number {
    const known = idsOf(this.rows);
    return this.waiting.value?.items.filter((row) => !known.has(row.observationId)).length ?? 0;
  }

  /** -1 when the source is not among those loaded. */
  indexOf(observationId: string | undefined): number {
    return this.rows.findIndex((row) => row.observationId === observationId);
  }

  /** Answers whether the history could be read. */
  async refresh(): Promise<boolean> {
    const top = await this.tryToLoad();
    if (!top) return false;
    const shown = this.rows.length > 0 ? this.shown.value : undefined;
    batch(() => {
      this.shown.value = { ...(shown ?? top), total: top.total };
      this.waiting.value = shown && isOutdated(shown, top) ? top : undefined;
    });
    return true;
  }

  async loadMore(): Promise<void> {
    const cursor = this.shown.value?.next;
    if (!cursor || this.loadingMore) return;
    this.loadingMore = true;
    const page = await this.tryToLoad(cursor);
    this.loadingMore = false;
    if (!page) return;
    // If a newer top was shown meanwhile, this page continues a list that is gone.
    if (this.shown.value?.next !== cursor) return this.loadMore();
    this.shown.value = { ...page, items: append(this.rows, page.items) };
  }

  /** Shows the waiting top, after the first `keptRows` of the present list. */
  showWaiting(keptRows = 0): void {
    const top = this.waiting.value;
    if (!top) return;
    batch(() => {
      this.shown.value = { ...top, items: append(this.rows.slice(0, keptRows), top.items) };
      this.waiting.value = undefined;
    });
  }

  private async tryToLoad(cursor?: string): Promise<Sources | undefined> {
    try {
      const page = await this.load(cursor);
      this.error.value = undefined;
      return page;
    } catch (error) {
      this.error.value = error;
      return undefined;
    }
  }
}
