import { setMaxListeners } from 'node:events';
import { Injectable } from '@nestjs/common';
import { type Observable, ReplaySubject } from 'rxjs';

/** Tells every part that the service is stopping, before Nest takes the modules down one by one. */
@Injectable()
export class Shutdown {
  private readonly controller = new AbortController();
  private readonly beginning = new ReplaySubject<void>(1);

  readonly signal: AbortSignal = this.controller.signal;
  /** For `takeUntil`. It emits for late subscribers too. */
  readonly begun: Observable<void> = this.beginning.asObservable();

  constructor() {
    setMaxListeners(0, this.signal);
  }

  begin(): void {
    this.controller.abort();
    this.beginning.next();
  }
}
