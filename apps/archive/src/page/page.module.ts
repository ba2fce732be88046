import { Module } from '@nestjs/common';
import { UploadsModule } from '../uploads/uploads.module.js';
import { Illustrator } from './illustrator.js';
import { PageController } from './page.controller.js';
import { PicturesController } from './pictures.controller.js';
import { StoredPictures } from './stored-pictures.js';

@Module({
  imports: [UploadsModule],
  controllers: [PageController, PicturesController],
  providers: [Illustrator, StoredPictures],
})
export class PageModule {}
