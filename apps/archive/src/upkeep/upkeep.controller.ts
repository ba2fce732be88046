import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import {
  Controller,
  Delete,
  Get,
  NotFoundException,
  Param,
  Res,
  ServiceUnavailableException,
} from '@nestjs/common';
import { ApiOperation, ApiParam, ApiProduces, ApiTags } from '@nestjs/swagger';
import { messageOf } from '#common';
import { History, TooBusyToCopyError } from '#history';
import { Log, Shutdown } from '#service';

/** The history's log grows for as long as a backup lasts, so a client may not stall for ever. */
const STALLED_MS = 120_000;

@ApiTags('operations')
@Controller('api')
export class UpkeepController {
  constructor(
    private readonly history: History,
    private readonly shutdown: Shutdown,
    private readonly log: Log,
  ) {}

  @Get('backup')
  @ApiOperation({ summary: 'The whole history as it is now, as the file history.duckdb' })
  @ApiProduces('application/octet-stream')
  async backup(@Res() response: ServerResponse): Promise<void> {
    try {
      await this.history.backups.take(async ({ bytes, chunks }) => {
        response.setTimeout(STALLED_MS, () => response.destroy());
        response.writeHead(200, {
          'Content-Type': 'application/octet-stream',
          'Content-Disposition': 'attachment; filename="history.duckdb"',
          'Content-Length': bytes,
          'Cache-Control': 'no-store',
        });
        await pipeline(chunks, response, { signal: this.shutdown.signal });
        this.log.info({ bytes }, 'sent a backup');
      });
    } catch (error) {
      if (error instanceof TooBusyToCopyError) throw new ServiceUnavailableException(error.message);
      if (!response.headersSent) throw error;
      this.log.warn(`a backup was cut short: ${messageOf(error)}`);
    }
  }

  @Delete('sources/:id')
  @ApiOperation({ summary: 'Delete a source for good, with its pixels, label and alert' })
  @ApiParam({ name: 'id', description: "An observationId, or the sender's id for all of them" })
  async deleteSource(@Param('id') id: string): Promise<{ observationIds: string[] }> {
    const observationIds = await this.history.revisions.deleteSource(id);
    if (observationIds.length === 0) throw new NotFoundException(`No source ${id}`);
    this.log.info({ id, observationIds }, 'deleted a source');
    return { observationIds };
  }
}
