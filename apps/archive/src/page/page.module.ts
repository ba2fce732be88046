import { Module } from '@nestjs/common';
import { PageController } from './page.controller.js';
import { PicturesController } from './pictures.controller.js';

@Module({ controllers: [PageController, PicturesController] })
export class PageModule {}
