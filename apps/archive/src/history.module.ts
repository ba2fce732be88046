import { Global, Module, type OnApplicationShutdown } from '@nestjs/common';
import { History } from '#history';
import { Health, Log, Settings } from '#service';

function openHistory({ data }: Settings, health: Health, log: Log): Promise<History> {
  return History.open(data, {
    onProblem: (problem) => health.report('history', problem),
    onPublishProblem: (problem) =>
      problem
        ? log.warn({ problem }, 'cannot publish Parquet')
        : log.info('Parquet is current again'),
  });
}

/** The process's one handle on DuckDB. It closes last, after everything that writes has drained. */
@Global()
@Module({
  providers: [{ provide: History, useFactory: openHistory, inject: [Settings, Health, Log] }],
  exports: [History],
})
export class HistoryModule implements OnApplicationShutdown {
  constructor(private readonly history: History) {}

  async onApplicationShutdown(): Promise<void> {
    await this.history.close();
  }
}
