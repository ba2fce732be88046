import type { Arena } from './arena.js';
import { type Instance, instantiate } from './instantiate.js';

/** A WebAssembly memory never shrinks, so one that a huge image has grown past this is dropped. */
const MOST_KEPT_BYTES = 32 * 2 ** 20;

/** A library's kernel for a whole thread. It keeps nothing from one use to the next. */
export class SharedKernel<Functions> implements Instance<Functions> {
  private idle: Instance<Functions> | undefined;
  private inUse: Instance<Functions> | undefined;

  constructor(private readonly library: string) {}

  get run(): Functions {
    return this.instance.run;
  }

  get arena(): Arena {
    return this.instance.arena;
  }

  /** What `work` puts into the kernel's memory lasts until it returns. Uses may be nested. */
  use<Result>(work: () => Result): Result {
    if (this.inUse) return this.inUse.arena.scoped(work);
    const instance = (this.inUse = this.idle ?? instantiate<Functions>(this.library));
    try {
      return instance.arena.scoped(work);
    } finally {
      this.inUse = undefined;
      this.idle = instance.arena.byteLength > MOST_KEPT_BYTES ? undefined : instance;
    }
  }

  private get instance(): Instance<Functions> {
    if (!this.inUse) throw new Error(`the ${this.library} kernel was called outside of use()`);
    return this.inUse;
  }
}
