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
  private readonly output = new Subject<Delivery>();
  private readonly window: FlightWindow;
  private waiting: T[] = [];
  private isScheduled = false;
  private drained?: Promise<void>;
  private onDrained?: () => void;

  constructor(
    options: ConsumeOptions,
    private readonly onDelivered?: (entry: T) => void,
  ) {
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

  get isStopped(): boolean {
    return this.drained !== undefined;
  }

  push(entry: T): void {
    this.waiting.push(entry);
    this.schedule();
  }

  /** Takes back the messages that were not delivered yet. */
  recall(): T[] {
    return this.waiting.splice(0);
  }

  /** Completes `deliveries`, and resolves once all that was delivered is acknowledged. */
  stop(): Promise<void> {
    this.drained ??= new Promise((resolve) => (this.onDrained = resolve));
    this.output.complete();
    this.schedule();
    return this.drained;
  }

  /** Deferred, so that a consumer that acknowledges at once is never entered again from within. */
  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    queueMicrotask(() => {
      this.isScheduled = false;
      this.deliver();
      if (this.window.count === 0) this.onDrained?.();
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
      this.onDelivered?.(entry);
    }
  }
}
