import { Controller, Get, HttpCode, NotFoundException, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { DEFAULT_RECIPE, type RecipeName, RECIPES } from '#detector';
import { History, type ModelRow } from '#history';
import { Health } from '#service';
import { ActiveModel } from './active-model.js';
import { LateAlerts } from './late-alerts.js';
import { Redescription } from './redescription.js';
import { type RefreshResult, RefreshService } from './refresh.service.js';
import { type Retraining, type RetrainRequest, RetrainService } from './retrain.service.js';

const redescribeQuery = z.strictObject({
  sendAlerts: z.stringbool().default(false).describe('Alert on stored sources that are odd now'),
});
const retrainQuery = redescribeQuery.extend({
  recipe: z.enum(Object.keys(RECIPES) as RecipeName[]).default(DEFAULT_RECIPE),
});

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
    private readonly retrainings: RetrainService,
    private readonly redescription: Redescription,
    private readonly lateAlerts: LateAlerts,
    private readonly health: Health,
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

  @Post('retrain')
  @HttpCode(202)
  @ApiOperation({
    summary: 'Learn a new filter bank from the history, and describe the history again with it',
  })
  retrain(@Query({ schema: retrainQuery }) request: RetrainRequest): Promise<Retraining> {
    return this.retrainings.start(request);
  }

  @Get('retrain')
  @ApiOperation({ summary: 'The latest retraining. Its result is null until it has ended' })
  retraining(): Retraining {
    const { latest } = this.retrainings;
    if (!latest) throw new NotFoundException('This monitor has not been retrained');
    return latest;
  }

  @Post('redescribe')
  @HttpCode(202)
  @ApiOperation({ summary: 'Describe the sources of other filter banks again with the live model' })
  redescribe(
    @Query({ schema: redescribeQuery }) request: z.output<typeof redescribeQuery>,
  ): Promise<Activation> {
    return this.change(() => this.redescription.start(request));
  }

  @Post(':id/activate')
  @HttpCode(200)
  @ApiOperation({ summary: 'Make a model live, and stay on it until refreshes are resumed' })
  activate(@Param('id') id: string): Promise<Activation> {
    return this.change(async () => {
      await this.active.activate(id, { pinned: true });
      await this.lateAlerts.askFor(null);
    });
  }

  @Post('resume')
  @HttpCode(200)
  @ApiOperation({ summary: 'Let refreshes go on after a rollback' })
  resume(): Promise<Activation> {
    return this.change(() => this.active.setPinned(false));
  }

  private async change(work: () => Promise<void>): Promise<Activation> {
    this.health.assertReady();
    await this.active.inTurn(work);
    return { model: this.active.model.id, pinned: this.active.pinned };
  }
}
