import { Module } from '@nestjs/common';
import { ApiModule } from './api/api.module.js';
import { HistoryModule } from './history.module.js';
import { IngestService } from './ingest/ingest.service.js';
import { PageModule } from './page/page.module.js';
import { ActiveModel } from './refresh/active-model.js';
import { ModelsController } from './refresh/models.controller.js';
import { RefreshService } from './refresh/refresh.service.js';
import { StatusController } from './status/status.controller.js';
import { SubscribersModule } from './subscribers/subscribers.module.js';
import { Admission } from './uploads/admission.js';
import { UploadsController } from './uploads/uploads.controller.js';
import { UploadsService } from './uploads/uploads.service.js';

@Module({
  imports: [HistoryModule, SubscribersModule, ApiModule, PageModule],
  controllers: [ModelsController, StatusController, UploadsController],
  providers: [ActiveModel, Admission, IngestService, RefreshService, UploadsService],
})
export class ArchiveModule {}
