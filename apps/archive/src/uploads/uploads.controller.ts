import type { IncomingMessage } from 'node:http';
import { Controller, HttpCode, Param, Post, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import { MAX_MESSAGE_BYTES, MAX_WRAPPER_BYTES } from '#messages';
import { Admission } from './admission.js';
import { type Receipt, receipt } from './receipt.js';
import { type UploadQuery, uploadQuery } from './upload-query.js';
import { UploadsService } from './uploads.service.js';

@ApiTags('cutouts')
@Controller('api')
@ApiResponse({ status: 202, description: 'It is durable' })
@ApiResponse({ status: 429, description: 'The monitor is full: wait for Retry-After' })
@ApiResponse({ status: 503, description: 'The monitor is not ready: wait for Retry-After' })
export class UploadsController {
  constructor(
    private readonly admission: Admission,
    private readonly uploads: UploadsService,
  ) {}

  @Post('cutouts')
  @HttpCode(202)
  @ApiOperation({ summary: 'Send a cutout: FITS, PNG or JPEG' })
  @ApiResponse({ status: 202, description: 'It is durable', standardSchema: receipt })
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async send(
    @Query({ schema: uploadQuery }) query: UploadQuery,
    @Req() request: IncomingMessage,
  ): Promise<Receipt> {
    const accept = (image: Buffer): Promise<Receipt[]> => this.uploads.acceptImage(query, image);
    const [only] = await this.admission.withBody(request, MAX_MESSAGE_BYTES, accept);
    return only;
  }

  @Post('cutouts/batch')
  @HttpCode(202)
  @ApiOperation({
    summary: 'Send up to 1,000 cutouts at once',
    description:
      'Avro cutout messages as on Kafka, each after its length as four big-endian bytes.',
  })
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async sendBatch(
    @Req() request: IncomingMessage,
  ): Promise<{ observationIds: string[]; receipts: Receipt[] }> {
    const accept = (body: Buffer): Promise<Receipt[]> => this.uploads.acceptBatch(body);
    const receipts = await this.admission.withBody(request, MAX_WRAPPER_BYTES, accept);
    return { observationIds: receipts.map(({ observationId }) => observationId), receipts };
  }

  @Post('rejects/:rejectId/resend')
  @HttpCode(202)
  @ApiOperation({ summary: 'Send a rejected message to the scorers again' })
  async resend(@Param('rejectId') rejectId: string): Promise<{ rejectId: string }> {
    await this.uploads.resend(rejectId);
    return { rejectId };
  }
}
