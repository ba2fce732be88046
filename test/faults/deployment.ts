import { onTestFinished, vi } from 'vitest';
import { KafkaTransport } from '#transport';
import { startKafka, type TestKafka } from '../support/kafka.js';
import { isReady, PATIENTLY, spawnMonitor } from '../support/monitor.js';
import { scratchFolder } from '../support/scratch.js';

const REPLICATED = ['--replication-factor', '3'];

export type Service = Awaited<ReturnType<typeof spawnMonitor>>;

/** Three brokers, an archive and scorers, each a real process. All of them end with the test. */
export class Deployment {
  readonly data = scratchFolder();
  readonly transport: KafkaTransport;
  readonly scorers: Service[] = [];
  archive!: Service;
  private readonly running = new Set<Service>();

  private constructor(
    readonly kafka: TestKafka,
    private readonly flags: string[],
  ) {
    this.transport = new KafkaTransport({ brokers: kafka.brokers, replicationFactor: 3 });
  }

  /** Starts an archive and two scorers together, so that they race to create the topics. */
  static async start(flags: string[] = []) {
    const deployment = new Deployment(await startKafka({ size: 3 }), flags);
    onTestFinished(() => deployment.end());
    await Promise.all([deployment.startArchive(), deployment.addScorer(), deployment.addScorer()]);
    await deployment.transport.open();
    await deployment.awaitReadiness(true);
    return deployment;
  }

  get services() {
    return [this.archive, ...this.scorers];
  }

  async startArchive(...flags: string[]) {
    this.archive = await this.spawn('archive', '--data', this.data, ...flags);
  }

  async addScorer() {
    this.scorers.push(await this.spawn('scorer'));
  }

  removeScorer(index: number, signal: NodeJS.Signals) {
    return this.scorers.splice(index, 1)[0].stop(signal);
  }

  async awaitReadiness(wanted: boolean) {
    for (const { url, child, output } of this.services) {
      await vi.waitFor(async () => {
        const ready = child.exitCode === null && (await isReady(url));
        if (ready !== wanted) throw new Error(`ready is ${ready}:\n${output.stderr.slice(-3000)}`);
      }, PATIENTLY);
    }
  }

  private async spawn(role: string, ...flags: string[]) {
    const common = ['--role', role, '--brokers', this.kafka.brokers.join(), '--alert-rate', '0.1'];
    const service = await spawnMonitor([...common, ...REPLICATED, ...this.flags, ...flags], {
      ready: false,
    });
    this.running.add(service);
    void service.ended.then(() => this.running.delete(service));
    return service;
  }

  private async end() {
    await this.transport.close();
    await Promise.all([...this.running].map((service) => service.stop('SIGKILL')));
    await this.kafka.stop();
  }
}
