import { Observable, Subject } from 'rxjs';
import { FlightWindow } from './flight-window.js';
import type { ConsumeOptions, Delivery, Received } from './transport.js';

export interface Waiting {
  readonly message: Received;
  readonly onAck: () => void;
}

/** Hands waiting messages to a consumer, in order and no faster than it acknowledges them. */
export class DeliveryQueue<T extends Waiting> {
  readonly deliveries: Observable<Delivery>;
  isStopped = false;
  private readonly output = new Subject<Delivery>();
  private readonly window: FlightWindow;
  private readonly waiting: T[] = [];
  private readonly watchers = new Set<() => void>();
  private isScheduled = false;

  constructor(options: ConsumeOptions) {
    this.window = new FlightWindow(options);
    this.deliveries = new Observable((subscriber) => {
      this.schedule();
      return this.output.subscribe(subscriber);
    });
  }

  /** Waiting or unacknowledged. */
  get size(): number {
    return this.waiting.length + this.window.count;
  }

  push(entry: T): void {
    this.waiting.push(entry);
    this.schedule();
  }

  /** Takes back the messages that were not delivered yet. */
  recall(): T[] {
    this.schedule();
    return this.waiting.splice(0);
  }

  /** Resolves once no message waits. */
  allDelivered(): Promise<void> {
    return this.until(() => this.waiting.length === 0);
  }

  /** Resolves once all that was delivered is acknowledged. */
  allAcknowledged(): Promise<void> {
    return this.until(() => this.window.count === 0);
  }

  /** Completes `deliveries`. */
  stop(): void {
    this.isStopped = true;
    this.output.complete();
  }

  private until(isMet: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      const watcher = (): void => {
        if (isMet() && this.watchers.delete(watcher)) resolve();
      };
      this.watchers.add(watcher);
      watcher();
    });
  }

  /** Deferred, so that a consumer that acknowledges at once is never entered again from within. */
  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    queueMicrotask(() => {
      this.isScheduled = false;
      this.deliver();
      for (const watcher of this.watchers) watcher();
    });
  }

  private deliver(): void {
    while (this.output.observed && !this.window.isFull) {
      const entry = this.waiting.shift();
      if (!entry) return;
      const { message, onAck } = entry;
      const ack = this.window.enter(message, () => {
        onAck();
        this.schedule();
      });
      this.output.next({ ...message, ack });
    }
  }
}
