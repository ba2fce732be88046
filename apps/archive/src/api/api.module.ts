import { Module } from '@nestjs/common';
import { UploadsModule } from '../uploads/uploads.module.js';
import { ConeController } from './cone/cone.controller.js';
import { ExportController } from './export/export.controller.js';
import { FilesController } from './files.controller.js';
import { FilesService } from './files.service.js';
import { HistoryMatcher } from './history-matcher.js';
import { ListingsController } from './listings.controller.js';
import { SourcesController } from './sources.controller.js';
import { TrialController } from './trial/trial.controller.js';
import { TrialService } from './trial/trial.service.js';

/** Reads, labels and exports the history over HTTP. */
@Module({
  imports: [UploadsModule],
  controllers: [
    SourcesController,
    FilesController,
    ListingsController,
    ConeController,
    ExportController,
    TrialController,
  ],
  providers: [FilesService, HistoryMatcher, TrialService],
})
export class ApiModule {}
