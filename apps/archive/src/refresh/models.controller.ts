import { Controller, Get, HttpCode, Param, Post } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { History, type ModelRow } from '#history';
import { ActiveModel } from './active-model.js';
import { type RefreshResult, RefreshService } from './refresh.service.js';

interface Activation {
  readonly model: string;
  readonly pinned: boolean;
}

@ApiTags('models')
@Controller('api/models')
export class ModelsController {
  constructor(
    private readonly history: History,
    private readonly active: ActiveModel,
    private readonly refreshes: RefreshService,
  ) {}

  @Get()
  @ApiOperation({ summary: 'Every model and held-back candidate, newest first' })
  async list(): Promise<{ items: ModelRow[] }> {
    return { items: await this.history.models.list() };
  }

  @Post('refresh')
  @HttpCode(200)
  @ApiOperation({ summary: 'Refit now; the candidate goes live only if it passes its checks' })
  refresh(): Promise<RefreshResult> {
    return this.refreshes.refresh();
  }

  @Post(':id/activate')
  @HttpCode(200)
  @ApiOperation({ summary: 'Make a model live, and stay on it until refreshes are resumed' })
  async activate(@Param('id') id: string): Promise<Activation> {
    await this.refreshes.rollBack(id);
    return this.activation();
  }

  @Post('resume')
  @HttpCode(200)
  @ApiOperation({ summary: 'Let refreshes go on after a rollback' })
  async resume(): Promise<Activation> {
    await this.refreshes.resume();
    return this.activation();
  }

  private activation(): Activation {
    return { model: this.active.model.id, pinned: this.active.pinned };
  }
}
