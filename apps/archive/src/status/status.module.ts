import { Module } from '@nestjs/common';
import { IngestModule } from '../ingest/ingest.module.js';
import { RefreshModule } from '../refresh/refresh.module.js';
import { Scorers } from './scorers.js';
import { StatusController } from './status.controller.js';

@Module({
  imports: [IngestModule, RefreshModule],
  controllers: [StatusController],
  providers: [Scorers],
})
export class StatusModule {}
