import { Module } from '@nestjs/common';
import { Admission } from './admission.js';
import { UploadsController } from './uploads.controller.js';
import { UploadsService } from './uploads.service.js';

@Module({
  controllers: [UploadsController],
  providers: [Admission, UploadsService],
  exports: [Admission],
})
export class UploadsModule {}
