import { Piscina } from 'piscina';
import { packageFile } from '#common';

interface Threads {
  /** The worker's module, from the archive's source folder. */
  readonly worker: string;
  readonly count?: number;
  /** How far below the scorers' priority they run, on Linux. */
  readonly niceIncrement?: number;
  readonly workerData?: unknown;
}

/** Lends `use` threads of its own, which give all their memory back when it ends. */
export async function withThreads<Task, Result, Outcome>(
  { worker, count = 1, ...options }: Threads,
  use: (threads: Piscina<Task, Result>) => Promise<Outcome>,
): Promise<Outcome> {
  const threads = new Piscina<Task, Result>({
    filename: packageFile('dist/apps/archive/src', worker),
    minThreads: count,
    maxThreads: count,
    ...options,
  });
  try {
    return await use(threads);
  } finally {
    await threads.destroy();
  }
}

export function inThread<Task, Result>(
  worker: string,
  task: Task,
  signal: AbortSignal,
): Promise<Result> {
  return withThreads({ worker }, (threads: Piscina<Task, Result>) => threads.run(task, { signal }));
}
