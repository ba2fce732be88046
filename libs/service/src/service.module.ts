import { type DynamicModule, Module, StandardSchemaValidationPipe } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { KnownSources } from '#imaging';
import { kafkaOptions } from '#settings';
import { InProcessTransport, KafkaTransport, Transport } from '#transport';
import { Connection } from './connection.js';
import { Health } from './health.js';
import { AccessGuard } from './http/access.guard.js';
import { JsonExceptionFilter } from './http/exception.filter.js';
import { JsonBodyInterceptor } from './http/json-body.interceptor.js';
import { ProbesController } from './http/probes.controller.js';
import { Log } from './log.js';
import { Metrics } from './metrics.js';
import { ModelTopic } from './model-topic.js';
import { Retries } from './retries.js';
import { Schedule } from './schedule.js';
import { Settings } from './settings.js';
import { Shutdown } from './shutdown.js';

/** What the scorer and the archive both stand on. */
@Module({})
export class ServiceModule {
  static with(settings: Settings, log: Log): DynamicModule {
    return {
      module: ServiceModule,
      global: true,
      controllers: [ProbesController],
      providers: [
        { provide: Settings, useValue: settings },
        { provide: Log, useValue: log },
        { provide: Transport, useFactory: createTransport, inject: [Settings, Log] },
        { provide: KnownSources, useFactory: loadKnownSources, inject: [Settings, Log] },
        { provide: APP_GUARD, useExisting: AccessGuard },
        { provide: APP_INTERCEPTOR, useClass: JsonBodyInterceptor },
        { provide: APP_FILTER, useClass: JsonExceptionFilter },
        { provide: APP_PIPE, useValue: new StandardSchemaValidationPipe() },
        AccessGuard,
        Connection,
        Health,
        Metrics,
        ModelTopic,
        Retries,
        Schedule,
        Shutdown,
      ],
      exports: [
        Connection,
        Health,
        KnownSources,
        Log,
        Metrics,
        ModelTopic,
        Retries,
        Schedule,
        Settings,
        Shutdown,
        Transport,
      ],
    };
  }
}

/** The one place where the embedded monitor and the one on Kafka part ways. */
function createTransport(settings: Settings, log: Log): Transport {
  return settings.brokers
    ? new KafkaTransport({ ...kafkaOptions(settings), log })
    : new InProcessTransport({ capacity: settings.maxPending });
}

async function loadKnownSources(settings: Settings, log: Log): Promise<KnownSources> {
  const known = await KnownSources.load(settings.known ?? [], settings);
  for (const warning of known.warnings) log.warn(warning);
  for (const { name, rows } of known.catalogues) log.info({ catalogue: name, rows }, 'matching');
  return known;
}
