import type { IncomingMessage } from 'node:http';
import { Controller, HttpCode, Post, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { between, type Trial, trial } from '#history';
import { MAX_MESSAGE_BYTES } from '#messages';
import { Admission } from '../../uploads/admission.js';
import { TrialService } from './trial.service.js';

const trialQuery = z
  .strictObject({
    ra: between(0, 360).optional().describe("ICRS degrees; the image's centre by default"),
    dec: between(-90, 90).optional().describe("ICRS degrees; the image's centre by default"),
    beam: z.coerce.number().positive().optional().describe('Arcseconds, if the image gives none'),
  })
  .refine(({ ra, dec }) => (ra === undefined) === (dec === undefined), 'Give both ra and dec');

@ApiTags('cutouts')
@Controller('api/score')
export class TrialController {
  constructor(
    private readonly admission: Admission,
    private readonly trials: TrialService,
  ) {}

  @Post()
  @HttpCode(200)
  @ApiOperation({ summary: 'Score an image and find its most similar sources, storing nothing' })
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @ApiOkResponse({ standardSchema: trial })
  score(
    @Query({ schema: trialQuery }) { ra, dec, beam }: z.infer<typeof trialQuery>,
    @Req() request: IncomingMessage,
  ): Promise<Trial> {
    const position = ra === undefined || dec === undefined ? undefined : { ra, dec };
    return this.admission.withBody(request, MAX_MESSAGE_BYTES, (file) =>
      this.trials.score(file, { position, beamArcsec: beam }),
    );
  }
}
