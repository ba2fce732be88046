import { Module } from '@nestjs/common';
import { IngestModule } from '../ingest/ingest.module.js';
import { Admission } from './admission.js';
import { UploadsController } from './uploads.controller.js';
import { UploadsService } from './uploads.service.js';

@Module({
  imports: [IngestModule],
  controllers: [UploadsController],
  providers: [Admission, UploadsService],
  exports: [Admission],
})
export class UploadsModule {}
