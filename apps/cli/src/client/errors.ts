// A client has three ways to go on. Any other error ends the command.

/** Nothing answers at the address just now. */
export class UnreachableError extends Error {}

/** The monitor is there, but full or not ready. */
export class BusyError extends Error {
  constructor(
    message: string,
    readonly retryAfterMs: number,
  ) {
    super(message);
  }
}

/** This one request cannot succeed, which says nothing of the next. */
export class RefusedError extends Error {}
