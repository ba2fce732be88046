import {
  BadRequestException,
  Injectable,
  type OnApplicationShutdown,
  ServiceUnavailableException,
} from '@nestjs/common';
import { Piscina } from 'piscina';
import { packageFile } from '#common';
import { History } from '#history';
import type { SkyImage } from '#imaging';
import { Log, Settings } from '#service';
import type * as worker from './illustrate.worker.js';
import type { IllustrationJson, PreviewJson } from './shapes.js';

type Tasks = Pick<typeof worker, 'illustrate' | 'preview'>;

const IDLE_MS = 300_000;

/** Asks a detector what it saw in an image. Its thread lives only while someone is reviewing. */
@Injectable()
export class Illustrator implements OnApplicationShutdown {
  private readonly thread = new Piscina({
    filename: packageFile('dist/apps/archive/src/page/illustrate.worker.js'),
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: IDLE_MS,
  });
  private isStopping = false;

  constructor(
    private readonly settings: Settings,
    private readonly history: History,
    log: Log,
  ) {
    this.thread.on('error', (err: unknown) => log.error({ err }, 'an idle worker died'));
  }

  /** With the model that gave the source's score, or the active one if its file is gone. */
  async illustrate(image: SkyImage, modelId: string): Promise<IllustrationJson | null> {
    const file = await this.history.models.file(modelId);
    const model = file ? { id: modelId, file } : await this.activeModel();
    return this.run('illustrate', { model, image });
  }

  async preview(file: Buffer, beamArcsec = this.settings.beam): Promise<PreviewJson> {
    const result = await this.run('preview', { model: await this.activeModel(), file, beamArcsec });
    if ('refusal' in result) throw new BadRequestException(result.refusal);
    return result;
  }

  async onApplicationShutdown(): Promise<void> {
    this.isStopping = true;
    await this.thread.destroy();
  }

  private async run<Name extends keyof Tasks>(
    name: Name,
    task: Parameters<Tasks[Name]>[0],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const { cutoutTimeout } = this.settings;
    const signal = AbortSignal.timeout(1000 * cutoutTimeout);
    try {
      return (await this.thread.run(task, { name, signal })) as Awaited<ReturnType<Tasks[Name]>>;
    } catch (error) {
      if (this.isStopping) throw new ServiceUnavailableException('The monitor is stopping');
      if (!signal.aborted) throw error;
      throw new ServiceUnavailableException(`The picture took more than ${cutoutTimeout} s`);
    }
  }

  private async activeModel(): Promise<worker.ModelFile> {
    const active = await this.history.models.active();
    const file = active && (await this.history.models.file(active.id));
    if (!file) throw new ServiceUnavailableException('No model is active yet');
    return { id: active.id, file };
  }
}
