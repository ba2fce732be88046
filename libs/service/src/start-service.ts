import 'reflect-metadata';
import type { Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { messageOf } from '#common';
import { serveOpenApi } from './http/open-api.js';
import { createLog } from './log.js';
import { ServiceModule } from './service.module.js';
import type { Settings } from './settings.js';
import { Shutdown } from './shutdown.js';

const ARCHIVE_PORT = 8080;
const ANY_FREE_PORT = 0;

export interface Service {
  readonly app: NestExpressApplication;
  readonly url: string;
  /** Finishes the work in flight, then frees the port, the workers and the history. */
  close(): Promise<void>;
}

export async function startService(
  settings: Settings,
  modules: Type[],
  log = createLog(settings),
): Promise<Service> {
  const app = await NestFactory.create<NestExpressApplication>(
    {
      module: class Monitor {},
      imports: [ServiceModule.with(settings, log), ...modules],
    },
    { logger: false, abortOnError: false, bodyParser: false, forceCloseConnections: true },
  );
  const close = async (): Promise<void> => {
    app.get(Shutdown).begin();
    await app.close();
  };

  app.disable('x-powered-by').disable('etag');
  serveOpenApi(app);
  try {
    await app.init();
    await listen(app, settings);
  } catch (error) {
    await close();
    throw error;
  }

  const url = await app.getUrl();
  log.info({ url }, `listening on ${url}`);
  return { app, url, close };
}

async function listen(app: NestExpressApplication, { role, host, port }: Settings): Promise<void> {
  // Several scorers often share a host, and nothing needs to find them but Prometheus.
  port ??= role === 'scorer' ? ANY_FREE_PORT : ARCHIVE_PORT;
  try {
    await app.listen(port, host);
  } catch (cause) {
    const advice = 'choose another --host or --port';
    throw new Error(`cannot listen on ${host}:${port} (${messageOf(cause)}): ${advice}`, { cause });
  }
}
