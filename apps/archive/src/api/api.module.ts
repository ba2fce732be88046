import { Module } from '@nestjs/common';
import { ConeController } from './cone/cone.controller.js';
import { FilesController } from './files.controller.js';
import { FilesService } from './files.service.js';
import { SourcesController } from './sources.controller.js';
import { ListingsController } from './listings.controller.js';

/** Reads and labels the history over HTTP. */
@Module({
  controllers: [SourcesController, FilesController, ListingsController, ConeController],
  providers: [FilesService],
})
export class ApiModule {}
