/** Told of a fault when it begins or changes, and with undefined when it is over. */
export type ProblemListener = (message: string | undefined) => void;

/** The present fault of something that keeps trying, if it has one. */
export class Problem {
  message: string | undefined;

  constructor(private readonly listener?: ProblemListener) {}

  set(message: string | undefined): void {
    if (message === this.message) return;
    this.message = message;
    this.listener?.(message);
  }
}
