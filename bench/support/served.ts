import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Status } from '../../apps/archive/src/status/status.js';
import { CLI_PATH } from './processes.js';

const POLL_MS = 250;
const GIVE_UP_MS = 900_000;

export async function pollUntil(isDone: () => Promise<boolean>): Promise<void> {
  const deadlineMs = performance.now() + GIVE_UP_MS;
  while (!(await isDone())) {
    if (performance.now() > deadlineMs) throw new Error('the monitor made no end');
    await sleep(POLL_MS);
  }
}

/** `oddlobe serve` in a process of its own, watched through its HTTP routes. */
export class Served {
  private constructor(
    readonly url: string,
    private readonly child: ChildProcess,
  ) {}

  static async start(args: string[]): Promise<Served> {
    const child = spawn(process.execPath, [CLI_PATH, 'serve', '--port', '0', ...args]);
    const url = await new Promise<string>((resolve, reject) => {
      child.once('exit', () => reject(new Error(`serve ${args.join(' ')} ended`)));
      createInterface(child.stderr).on('line', (line) => {
        const found = /"url":"(.+?)"/.exec(line);
        if (found) resolve(found[1]);
      });
    });
    await pollUntil(async () => (await fetch(`${url}/health/ready`)).ok);
    return new Served(url, child);
  }

  async status(): Promise<Status> {
    return (await (await fetch(`${this.url}/api/status`)).json()) as Status;
  }

  async metric(name: string): Promise<number> {
    const text = await (await fetch(`${this.url}/metrics`)).text();
    const line = text.split('\n').find((candidate) => candidate.startsWith(`${name} `));
    return Number(line?.slice(name.length) ?? 0);
  }

  cpuSeconds(): Promise<number> {
    return this.metric('process_cpu_seconds_total');
  }

  async memoryMb(): Promise<number> {
    return (await this.metric('process_resident_memory_bytes')) / 1e6;
  }

  async stop(): Promise<void> {
    if (this.child.kill()) await once(this.child, 'exit');
  }
}
