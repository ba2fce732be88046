import { messageOf } from '#common';
import type { History } from '#history';
import type { Log } from '#service';

const FORMAT_VERSION = 1;

interface Position {
  /** Every alert up to this one has been dealt with. */
  readonly seq: number;
  /** When that was, in ISO 8601. The next digest is due at the first scheduled time after it. */
  readonly at: string;
}

type StoredPosition = Position & { readonly version: number };

/** A webhook's place among the alerts, kept in the history so that it outlives the process. */
export class Cursor {
  private constructor(
    private readonly state: History['state'],
    private readonly key: string,
    private readonly log: Log,
    public position: Position,
  ) {}

  static async open({ state }: History, name: string, firstSeq: number, log: Log): Promise<Cursor> {
    const key = `webhook/${name}`;
    const stored = await state.get<StoredPosition>(key);
    if (stored && stored.version > FORMAT_VERSION) {
      throw new Error(`the place of webhook "${name}" was stored by a newer oddlobe: upgrade`);
    }
    const cursor = new Cursor(state, key, log, stored ?? { seq: firstSeq, at: '' });
    if (!stored) await cursor.moveTo(firstSeq);
    return cursor;
  }

  /** Never fails, so that a full disk does not have the same alert sent again and again. */
  async moveTo(seq: number, at = new Date()): Promise<void> {
    this.position = { seq, at: at.toISOString() };
    try {
      await this.state.set(this.key, { version: FORMAT_VERSION, ...this.position });
    } catch (error) {
      this.log.warn({ cause: messageOf(error) }, "could not store the webhook's place");
    }
  }
}
