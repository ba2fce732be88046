import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Controller, Get, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { type ExportFormat, type ExportQuery, exportQuery, History } from '#history';
import { type Row, writeCsv, writeFitsTable, writeVoTable } from '#tables';
import { rowsOf, SOURCE_COLUMNS } from './source-columns.js';

const WRITERS = {
  csv: { write: writeCsv, mediaType: 'text/csv; charset=utf-8' },
  vot: { write: writeVoTable, mediaType: 'application/x-votable+xml' },
  fits: { write: writeFitsTable, mediaType: 'application/fits' },
} satisfies Record<ExportFormat, object>;

@ApiTags('sources')
@Controller('api/export')
export class ExportController {
  constructor(private readonly history: History) {}

  @Get()
  @ApiOperation({ summary: 'All the sources that pass a filter, with their labels, as a table' })
  @ApiProduces(...Object.values(WRITERS).map(({ mediaType }) => mediaType))
  async download(
    @Query({ schema: exportQuery }) query: ExportQuery,
    @Res() response: Response,
  ): Promise<void> {
    const { write, mediaType } = WRITERS[query.format];
    response.attachment(`oddlobe-sources.${query.format}`).type(mediaType);
    const file = Readable.from(write(SOURCE_COLUMNS, this.rows(query, response)));
    await pipeline(file, response).catch((error: NodeJS.ErrnoException) => {
      // A cancelled download is no fault of ours.
      if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
    });
  }

  private async *rows(query: ExportQuery, response: Response): AsyncGenerator<Row[]> {
    for await (const sources of this.history.sources.all(query)) {
      if (response.destroyed) return;
      yield rowsOf(SOURCE_COLUMNS, sources);
    }
  }
}
