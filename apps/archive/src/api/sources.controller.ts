import { Body, Controller, Delete, Get, Param, Patch, Put, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import {
  History,
  type LabelChange,
  labelChange,
  LABELS,
  type Page,
  pageOf,
  type SimilarQuery,
  similarQuery,
  type SimilarRow,
  similarRow,
  type SourceDetail,
  sourceDetail,
  type SourceQuery,
  sourceQuery,
  type SourceRow,
  sourceRow,
} from '#history';
import { found } from './found.js';

const MAX_NOTE_LENGTH = 2000;
const MAX_NAME_LENGTH = 100;

const label = z.enum(LABELS).nullable().describe('Null for a note alone');
const note = z.string().max(MAX_NOTE_LENGTH);
const reviewer = z.string().trim().max(MAX_NAME_LENGTH).nullish();

const verdict = z.strictObject({ label, note: note.default(''), reviewer });
type Verdict = z.infer<typeof verdict>;

const amendment = z.strictObject({ label, note, reviewer }).partial();

@ApiTags('sources')
@Controller('api/sources')
export class SourcesController {
  constructor(private readonly history: History) {}

  @Get()
  @ApiOperation({ summary: 'Sources, rarest first by default' })
  @ApiOkResponse({ standardSchema: pageOf(sourceRow) })
  list(@Query({ schema: sourceQuery }) query: SourceQuery): Promise<Page<SourceRow>> {
    return this.history.sources.list(query);
  }

  @Get(':observationId')
  @ApiOperation({ summary: 'One source, with the reasons for its score' })
  @ApiOkResponse({ standardSchema: sourceDetail })
  async find(@Param('observationId') id: string): Promise<SourceDetail> {
    return found(await this.history.sources.find(id), 'source', id);
  }

  @Get(':observationId/similar')
  @ApiOperation({ summary: 'The sources with the nearest descriptors' })
  @ApiOkResponse({ standardSchema: z.object({ items: z.array(similarRow) }) })
  async similar(
    @Param('observationId') id: string,
    @Query({ schema: similarQuery }) query: SimilarQuery,
  ): Promise<{ items: SimilarRow[] }> {
    return { items: found(await this.history.sources.similar(id, query), 'source', id) };
  }

  @Put(':observationId/label')
  @ApiOperation({ summary: 'Replace the label, note and reviewer of a source' })
  @ApiOkResponse({ standardSchema: labelChange })
  async label(
    @Param('observationId') id: string,
    @Body({ schema: verdict }) body: Verdict,
  ): Promise<LabelChange> {
    return found(await this.history.labels.set(id, body), 'source', id);
  }

  @Patch(':observationId/label')
  @ApiOperation({ summary: 'Change the label, note or reviewer of a source, and keep the rest' })
  @ApiOkResponse({ standardSchema: labelChange })
  async amend(
    @Param('observationId') id: string,
    @Body({ schema: amendment }) body: Partial<Verdict>,
  ): Promise<LabelChange> {
    return found(await this.history.labels.amend(id, body), 'source', id);
  }

  @Delete(':observationId/label')
  @ApiOperation({ summary: "Remove a source's label and note" })
  @ApiOkResponse({ standardSchema: labelChange })
  async unlabel(@Param('observationId') id: string): Promise<LabelChange> {
    return found(await this.history.labels.set(id, null), 'source', id);
  }
}
