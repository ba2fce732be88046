import { cutoutFits, ImageError } from '#imaging';
import { MessageError } from '#messages';
import { RefusedError } from '../client/errors.js';
import type { FieldCutout, Input, InputCutout } from '../inputs/input.js';
import type { Progress } from '../output/progress.js';
import { note } from '../output/text.js';
import { ImageCheck } from './image-check.js';

/** Half of what the monitor holds for all its senders. */
const MAX_BYTES_IN_FLIGHT = 64 * 2 ** 20;

export interface SubmissionOptions {
  readonly send: (cutout: InputCutout) => Promise<void>;
  readonly concurrency: number;
  readonly progress: Progress;
  /** Aborted, with the reason, by a fault that would meet every cutout. */
  readonly stop: AbortController;
}

const toFile = ({ pixels, ...cutout }: FieldCutout): InputCutout => ({
  ...cutout,
  image: cutoutFits(pixels),
});

/** Keeps a bounded number of cutouts on their way, and counts what becomes of them. */
export class Submission {
  accepted = 0;
  failed = 0;
  private inFlight = 0;
  private bytesInFlight = 0;
  private onSettled: (() => void) | undefined;
  private readonly images = new ImageCheck();

  constructor(private readonly options: SubmissionOptions) {}

  /** Resolves when the last input has set out. `onAllAccepted` follows when they have arrived. */
  async add(
    inputs: AsyncIterable<Input> | Iterable<Input>,
    onAllAccepted?: () => void,
  ): Promise<void> {
    const { concurrency, stop } = this.options;
    // One for the reading itself. A failure never counts down, so its group never completes.
    let outstanding = 1;
    const countDown = (): void => void (--outstanding === 0 && onAllAccepted?.());

    for await (const input of inputs) {
      if (stop.signal.aborted) return;
      outstanding++;
      if ('problem' in input) this.fail(input, input.problem);
      else if ('pixels' in input) void this.send(toFile(input), countDown);
      else if (await this.isSound(input)) void this.send(input, countDown);
      await this.until(
        () => this.inFlight < concurrency && this.bytesInFlight < MAX_BYTES_IN_FLIGHT,
      );
    }
    countDown();
  }

  settled(): Promise<void> {
    return this.until(() => this.inFlight === 0);
  }

  private async isSound(cutout: InputCutout): Promise<boolean> {
    try {
      await this.images.check(cutout.image);
      return true;
    } catch (error) {
      this.handle(cutout, error);
      return false;
    }
  }

  private async send(cutout: InputCutout, onAccepted: () => void): Promise<void> {
    this.inFlight++;
    this.bytesInFlight += cutout.image.length;
    try {
      await this.options.send(cutout);
      this.accepted++;
      this.options.progress.advance();
      onAccepted();
    } catch (error) {
      this.handle(cutout, error);
    } finally {
      this.inFlight--;
      this.bytesInFlight -= cutout.image.length;
      this.onSettled?.();
    }
  }

  private handle(cutout: InputCutout, error: unknown): void {
    const isAboutThisOne =
      error instanceof RefusedError || error instanceof ImageError || error instanceof MessageError;
    if (isAboutThisOne) return this.fail(cutout, error.message);
    this.failed++;
    this.options.stop.abort(error);
  }

  private fail({ id, file }: Input, cause: string): void {
    this.failed++;
    this.options.progress.advance();
    note(id === null || file.includes(id) ? `${file}: ${cause}` : `${file}: ${id}: ${cause}`);
  }

  private async until(isMet: () => boolean): Promise<void> {
    while (!isMet()) await new Promise<void>((resolve) => (this.onSettled = resolve));
  }
}
