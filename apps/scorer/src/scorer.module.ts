import { Module } from '@nestjs/common';
import { inputMapSchema } from '#messages';
import { readConfigFile, Settings } from '#service';
import { HeartbeatService } from './heartbeat.service.js';
import { LiveModel } from './live-model.js';
import { OutcomePublisher } from './outcome-publisher.js';
import { ScorerService } from './scorer.service.js';
import { INPUT_MAP, WorkerPool } from './worker-pool.js';

@Module({
  providers: [
    HeartbeatService,
    LiveModel,
    OutcomePublisher,
    ScorerService,
    WorkerPool,
    {
      provide: INPUT_MAP,
      useFactory: ({ inputMap }: Settings) => inputMap && readConfigFile(inputMap, inputMapSchema),
      inject: [Settings],
    },
  ],
})
export class ScorerModule {}
