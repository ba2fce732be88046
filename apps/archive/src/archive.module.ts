import { Module } from '@nestjs/common';
import { ApiModule } from './api/api.module.js';
import { HistoryModule } from './history.module.js';
import { IngestModule } from './ingest/ingest.module.js';
import { PageModule } from './page/page.module.js';
import { RefreshModule } from './refresh/refresh.module.js';
import { StatusModule } from './status/status.module.js';
import { SubscribersModule } from './subscribers/subscribers.module.js';
import { UpkeepModule } from './upkeep/upkeep.module.js';
import { UploadsModule } from './uploads/uploads.module.js';

@Module({
  imports: [
    HistoryModule,
    IngestModule,
    UploadsModule,
    RefreshModule,
    UpkeepModule,
    StatusModule,
    SubscribersModule,
    ApiModule,
    PageModule,
  ],
})
export class ArchiveModule {}
