import { Module } from '@nestjs/common';
import { RetentionService } from './retention.service.js';
import { UpkeepController } from './upkeep.controller.js';

@Module({ controllers: [UpkeepController], providers: [RetentionService] })
export class UpkeepModule {}
