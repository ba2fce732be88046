import { Injectable } from '@nestjs/common';
import { type Observable, takeUntil, timer } from 'rxjs';
import { Shutdown } from './shutdown.js';

/** Timers that end when the service begins to shut down. */
@Injectable()
export class Schedule {
  constructor(private readonly shutdown: Shutdown) {}

  /** Ticks at once, and then at this interval. */
  every(seconds: number): Observable<number> {
    return timer(0, 1000 * seconds).pipe(takeUntil(this.shutdown.begun));
  }
}
