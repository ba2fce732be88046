import { Module } from '@nestjs/common';
import { HeartbeatService } from './heartbeat.service.js';
import { LiveModel } from './live-model.js';
import { OutcomePublisher } from './outcome-publisher.js';
import { ScorerService } from './scorer.service.js';
import { WorkerPool } from './worker-pool.js';

@Module({ providers: [HeartbeatService, LiveModel, OutcomePublisher, ScorerService, WorkerPool] })
export class ScorerModule {}
