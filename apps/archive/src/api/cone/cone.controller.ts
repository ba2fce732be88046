import { text } from 'node:stream/consumers';
import { Controller, Get, Header, Query } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import { History } from '#history';
import { errorVoTable, writeVoTable } from '#tables';
import { rowsOf } from '../export/source-columns.js';
import { CONE_FIELDS, withUniqueIds } from './cone-fields.js';
import { parseConeQuery, uncheckedConeQuery } from './cone-query.js';

@ApiTags('sources')
@Controller('api/cone')
export class ConeController {
  constructor(private readonly history: History) {}

  @Get()
  @Header('Content-Type', 'text/xml; charset=utf-8')
  @ApiOperation({ summary: 'IVOA Simple Cone Search, rarest first' })
  @ApiProduces('text/xml')
  async search(
    @Query({ schema: uncheckedConeQuery }) parameters: Record<string, unknown>,
  ): Promise<string> {
    const query = parseConeQuery(parameters);
    if ('error' in query) return errorVoTable(query.error);
    if (query.limit === 0) return text(writeVoTable(CONE_FIELDS, []));

    const { items, next } = await this.history.sources.list(query);
    const rows = rowsOf(CONE_FIELDS, withUniqueIds(items));
    return text(writeVoTable(CONE_FIELDS, [rows], { isCutShort: next !== null }));
  }
}
