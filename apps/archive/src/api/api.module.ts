import { Module } from '@nestjs/common';
import { ConeController } from './cone/cone.controller.js';
import { ExportController } from './export/export.controller.js';
import { FilesController } from './files.controller.js';
import { FilesService } from './files.service.js';
import { ListingsController } from './listings.controller.js';
import { SourcesController } from './sources.controller.js';

/** Reads, labels and exports the history over HTTP. */
@Module({
  controllers: [
    SourcesController,
    FilesController,
    ListingsController,
    ConeController,
    ExportController,
  ],
  providers: [FilesService],
})
export class ApiModule {}
