import { spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, existsSync, openSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { kafkaClassPath, runTool } from './jars.js';
import { serverProperties, type BrokerOptions } from './properties.js';

const READY_LINE = 'Kafka Server started';
// The optimising compiler and the parallel collectors would take cores from the monitor.
const JVM_FLAGS = ['-Xmx512m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-XX:-UsePerfData'];

/** A real Apache Kafka in a child process, on loopback. It can be stopped and started again. */
export class LocalBroker {
  readonly address: string;
  readonly logFile: string;
  /** Settles when the process that was last started has ended. */
  ended: Promise<unknown> = Promise.resolve();
  private child?: ChildProcess;

  constructor(private readonly options: BrokerOptions) {
    this.address = `127.0.0.1:${options.port}`;
    this.logFile = join(options.folder, 'broker.log');
  }

  /** Resolves once the broker serves clients. */
  async start(): Promise<void> {
    const classPath = [await kafkaClassPath(), this.options.plugins].filter(Boolean);
    const java = [...JVM_FLAGS, '-cp', classPath.join(delimiter)];
    const settingsFile = await this.prepareFolder(java);
    const log = openSync(this.logFile, 'w');
    const child = spawn('java', [...java, 'kafka.Kafka', settingsFile], {
      stdio: ['ignore', log, log],
    });
    closeSync(log);
    await once(child, 'spawn');
    const killChild = (): boolean => child.kill('SIGKILL');
    process.once('exit', killChild);
    this.child = child;
    this.ended = once(child, 'exit').finally(() => process.off('exit', killChild));
    await this.awaitReady();
  }

  get isRunning(): boolean {
    return this.child?.exitCode === null && this.child.signalCode === null;
  }

  async stop(signal: 'SIGTERM' | 'SIGKILL'): Promise<void> {
    this.child?.kill(signal);
    await this.ended;
  }

  private async prepareFolder(java: string[]): Promise<string> {
    const { folder, cluster, formatArguments = [] } = this.options;
    const settingsFile = join(folder, 'server.properties');
    await mkdir(folder, { recursive: true });
    await writeFile(settingsFile, serverProperties(this.options));
    if (!existsSync(join(folder, 'topics', 'meta.properties'))) {
      const clusterId = `--cluster-id=${cluster?.id ?? randomBytes(16).toString('base64url')}`;
      const format = ['format', clusterId, '--config', settingsFile, ...formatArguments];
      const quiet = '-Dorg.slf4j.simpleLogger.defaultLogLevel=error';
      await runTool('java', [...java, quiet, 'kafka.tools.StorageTool', ...format]);
    }
    return settingsFile;
  }

  private async awaitReady(): Promise<void> {
    for (;;) {
      const log = await readFile(this.logFile, 'utf8');
      if (!this.isRunning) {
        const cause = /^\S+(Exception|Error)\b.*/m.exec(log)?.[0] ?? 'it ended';
        throw new Error(`Kafka did not start: ${cause}\nIts log is ${this.logFile}`);
      }
      if (log.includes(READY_LINE)) return;
      await sleep(100);
    }
  }
}
