const BAR_WIDTH = 24;
const REDRAW_MS = 100;
/** Where stderr is a log and no terminal, a line this often shows that work goes on. */
const LOG_EVERY_MS = 5000;

/** A progress bar on stderr. Work that ends quickly never shows one. */
export class Progress {
  private readonly startMs = performance.now();
  private shownMs = this.startMs;
  private done = 0;

  constructor(
    private readonly label: string,
    private total?: number,
  ) {}

  advance(count = 1): void {
    this.update(this.done + count);
  }

  update(done: number, total = this.total): void {
    this.done = done;
    this.total = total;
    const { isTTY } = process.stderr;
    const nowMs = performance.now();
    if (nowMs - this.shownMs < (isTTY ? REDRAW_MS : LOG_EVERY_MS)) return;

    this.shownMs = nowMs;
    const line = this.describe((1000 * done) / (nowMs - this.startMs));
    // The cursor goes back to the margin, where the next bar or result overwrites this one.
    process.stderr.write(isTTY ? `\x1b[K${line}\r` : `${line}\n`);
  }

  end(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }

  private describe(perSecond: number): string {
    const rate = `${perSecond.toFixed(perSecond < 10 ? 1 : 0)}/s`;
    if (!this.total || this.done === 0) return `${this.label} ${this.done}, ${rate}`;

    const filled = Math.round(BAR_WIDTH * Math.min(1, this.done / this.total));
    const bar = '█'.repeat(filled).padEnd(BAR_WIDTH, '░');
    const secondsLeft = Math.ceil((this.total - this.done) / perSecond);
    return `${this.label} ${bar} ${this.done}/${this.total}, ${rate}, ${secondsLeft} s left`;
  }
}
