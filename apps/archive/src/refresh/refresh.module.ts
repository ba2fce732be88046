import { Module } from '@nestjs/common';
import { ActiveModel } from './active-model.js';
import { ModelsController } from './models.controller.js';
import { RefreshService } from './refresh.service.js';

@Module({
  controllers: [ModelsController],
  providers: [ActiveModel, RefreshService],
  exports: [ActiveModel],
})
export class RefreshModule {}
