import type { ConsumeOptions, Message } from './transport.js';

export const sizeOf = ({ key, value }: Message): number =>
  (key?.length ?? 0) + (value?.length ?? 0);

/** Counts unacknowledged messages against a limit. One message always fits, whatever its size. */
export class FlightWindow {
  count = 0;
  private bytes = 0;

  constructor(private readonly limits: Pick<ConsumeOptions, 'maxInFlight' | 'maxInFlightBytes'>) {}

  get isFull(): boolean {
    return this.count >= this.limits.maxInFlight || this.bytes >= this.limits.maxInFlightBytes;
  }

  /** Returns the acknowledgement, which frees the room and calls `onAck` the first time only. */
  enter(message: Message, onAck: () => void): () => void {
    const bytes = sizeOf(message);
    let acknowledged = false;
    this.count++;
    this.bytes += bytes;
    return () => {
      if (acknowledged) return;
      acknowledged = true;
      this.count--;
      this.bytes -= bytes;
      onAck();
    };
  }
}
