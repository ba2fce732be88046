import { Module } from '@nestjs/common';
import { RefreshModule } from '../refresh/refresh.module.js';
import { StatusController } from './status.controller.js';

@Module({ imports: [RefreshModule], controllers: [StatusController] })
export class StatusModule {}
