import { Module } from '@nestjs/common';
import { ActiveModel } from './active-model.js';
import { LateAlerts } from './late-alerts.js';
import { ModelsController } from './models.controller.js';
import { Redescription } from './redescription.js';
import { RefreshService } from './refresh.service.js';
import { RetrainService } from './retrain.service.js';

@Module({
  controllers: [ModelsController],
  providers: [ActiveModel, LateAlerts, Redescription, RefreshService, RetrainService],
  exports: [ActiveModel, Redescription, RetrainService],
})
export class RefreshModule {}
