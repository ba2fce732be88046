import type { Cutout } from '#messages';

export interface Destination {
  /** Tells one monitor from another. */
  readonly name: string;
  /** Resolves once the cutout is durable. Sending it again does no harm. */
  send(cutout: Cutout): Promise<void>;
  close(): Promise<void>;
}
