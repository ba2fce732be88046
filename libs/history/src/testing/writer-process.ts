import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import type { Batch } from '../ingest/split-batch.js';

/** A history in another process. `launcher` is a command that runs the rest of its arguments. */
export async function startWriter(
  dataDir: string,
  publishDelayMs: number,
  launcher: string[] = [],
) {
  const script = `${import.meta.dirname}/writer-child.mjs`;
  const [command, ...args] = [...launcher, process.execPath, script, dataDir, `${publishDelayMs}`];
  const child = spawn(command, args, {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    serialization: 'advanced',
  });
  const exited = once(child, 'exit');
  const kill = async () => void (child.kill('SIGKILL'), await exited);
  onTestFinished(kill);

  const problems: Record<string, string | undefined> = {};
  child.on('message', (message: { kind: string; problem?: string }) => {
    if (message.kind === 'answer') child.emit('answer', message);
    else problems[message.kind] = message.problem;
  });
  const answer = async () => {
    const death = exited.then(() => [{ error: 'The writer ended' }]);
    const [{ error, notice }] = await Promise.race([once(child, 'answer'), death]);
    if (error) throw new Error(error);
    return notice;
  };
  await answer();
  const store = (batch: Batch) => (child.send(batch, () => undefined), answer());
  return { pid: child.pid!, store, kill, problems };
}
