/** Work that runs a while after it is asked for, never twice at once, and again if it fails. */
export class Chore {
  private timer: NodeJS.Timeout | undefined;
  private running: Promise<void> = Promise.resolve();
  private isStopped = false;

  constructor(
    private readonly work: () => Promise<void> | void,
    private readonly delayMs: number,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  request(): void {
    if (this.isStopped) return;
    this.timer ??= setTimeout(() => void this.runNow(), this.delayMs).unref();
  }

  runNow(): Promise<void> {
    this.running = this.running
      .then(() => {
        // Until here the timer stays set, so requests during a slow run queue no further runs.
        clearTimeout(this.timer);
        this.timer = undefined;
        return this.work();
      })
      .catch((error: unknown) => {
        this.onFailure(error);
        this.request();
      });
    return this.running;
  }

  /** Waits for the run under way. Only `runNow` starts another. */
  stop(): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.timer);
    return this.running;
  }
}
