import {
  BadRequestException,
  Injectable,
  type OnApplicationShutdown,
  ServiceUnavailableException,
} from '@nestjs/common';
import { Piscina } from 'piscina';
import { packageFile } from '#common';
import { History, type SimilarRow, type Trial } from '#history';
import { KnownSources } from '#imaging';
import { Log, Settings } from '#service';
import type { Assessed, TrialTask } from './trial.worker.js';

const SIMILAR_COUNT = 12;
const IDLE_MS = 60_000;

type Hints = Pick<TrialTask, 'position' | 'beamArcsec'>;

/** Scores an image with the active model, and stores nothing. Its thread lives only while in use. */
@Injectable()
export class TrialService implements OnApplicationShutdown {
  private readonly thread = new Piscina<TrialTask, Assessed | { refusal: string }>({
    filename: packageFile('dist/apps/archive/src/api/trial/trial.worker.js'),
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: IDLE_MS,
  });

  constructor(
    private readonly settings: Settings,
    private readonly history: History,
    private readonly known: KnownSources,
    log: Log,
  ) {
    this.thread.on('error', (err: unknown) => log.error({ err }, 'an idle worker died'));
  }

  async score(file: Buffer, hints: Hints): Promise<Trial> {
    const { bank, descriptor, ...assessed } = await this.assess(file, hints);
    const { ra, dec, sizeArcsec, beamArcsec } = assessed;
    const position = ra === null || dec === null ? null : { ra, dec };
    const nearest = async (ordinary?: true): Promise<SimilarRow[]> =>
      descriptor
        ? this.history.sources.similarTo({ bank, descriptor }, { limit: SIMILAR_COUNT, ordinary })
        : [];
    return {
      ...assessed,
      matches: this.known.match(position, sizeArcsec, beamArcsec),
      similar: await nearest(),
      ordinary: await nearest(true),
    };
  }

  async onApplicationShutdown(): Promise<void> {
    await this.thread.destroy();
  }

  private async assess(file: Buffer, { position, beamArcsec }: Hints): Promise<Assessed> {
    const { alertRate, beam, cutoutTimeout } = this.settings;
    const model = await this.activeModel();
    const task = { model, alertRate, file, position, beamArcsec: beamArcsec ?? beam };
    const signal = AbortSignal.timeout(1000 * cutoutTimeout);
    const result = await this.thread.run(task, { signal }).catch((error: unknown) => {
      if (!signal.aborted) throw error;
      throw new ServiceUnavailableException(`Scoring took more than ${cutoutTimeout} s`);
    });
    if ('refusal' in result) throw new BadRequestException(result.refusal);
    return result;
  }

  private async activeModel(): Promise<TrialTask['model']> {
    const active = await this.history.models.active();
    const file = active && (await this.history.models.file(active.id));
    if (!file) throw new ServiceUnavailableException('No model is active yet');
    return { id: active.id, file };
  }
}
